// What the BLAS may be used for, and large products by it on machines that have a tuned one.
#ifndef VARCAUSE_NUMERIC_BLAS_H
#define VARCAUSE_NUMERIC_BLAS_H

#include "numeric/kernels.h"

namespace varcause {

// Returns the previous setting.
bool use_blas(bool wanted);
bool blas_is_tuned();

// Whether several threads may be inside the BLAS and LAPACK at once. If not, jobs get one thread.
// Returns the previous setting.
bool set_blas_reentrant(bool reentrant);
bool blas_is_reentrant();

// Returns false, having done nothing, if the BLAS is not in use or cannot take this layout.
bool blas_product(const Product& product, bool add);

}  // namespace varcause

#endif
