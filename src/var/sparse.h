// Models in which each equation has a few of very many coefficients. No step here forms the
// cross-products of all regressors, or the companion matrix of all series.
#ifndef VARCAUSE_VAR_SPARSE_H
#define VARCAUSE_VAR_SPARSE_H

#include <vector>

#include "var/fit.h"

namespace varcause {

// Least squares in each equation, with a shrunken covariance. A panel's runs are only centred.
VarFit fit_sparse(const VarData& data, const mat& free);

// data.free for a model in which each series has only the terms and its own lags.
mat own_lags_only(const VarData& data);

struct Coefficient {
  uword effect;
  uword cause;
  uword lag;
  double value;
};

std::vector<Coefficient> nonzero_coefficients(const VarModel& model);

}  // namespace varcause

#endif
