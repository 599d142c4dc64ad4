// The vector ARMA model. Its likelihood takes the first lags of the series as given, and is exact
// for the moving average that the autoregression leaves.
#ifndef VARCAUSE_PAIR_VARMA_H
#define VARCAUSE_PAIR_VARMA_H

#include <vector>

#include "var/model.h"

namespace varcause {

// Parameters are series x (the regressors of the data, the shocks at lags 1, ..., q, and the
// Cholesky factor of the shocks' covariance).
struct VarmaFit {
  mat parameters;
  double log_likelihood;
  bool converged;
};

// The best invertible model whose coefficients are zero where `free` is. The search starts from
// each of `starts`, and from a regression on `guess`, series x time, in place of the shocks.
VarmaFit fit_varma(const VarData& data, const mat& free, const mat& guess, std::vector<mat> starts);

}  // namespace varcause

#endif
