// Eigenvalues of a general matrix, in a way that Ctrl-C can stop at any size.
#ifndef VARCAUSE_NUMERIC_EIGENVALUES_H
#define VARCAUSE_NUMERIC_EIGENVALUES_H

#include "numeric/linalg.h"

namespace varcause {

arma::cx_vec eigenvalues(const mat& square);

}  // namespace varcause

#endif
