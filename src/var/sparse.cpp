#include "var/sparse.h"

#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "var/factors.h"

namespace varcause {

VarFit fit_sparse(const VarData& data, const mat& free) {
  const uword n = data.n_series();
  const mat by_row = centred_variables(data).t();
  VarFit fit{{mat(n, data.n_regressors(), arma::fill::zeros), data.lags, mat(), 0, true}};
  mat residuals(n, data.rows.n_elem, arma::fill::none);
  for (uword effect = 0; effect < n; ++effect) {
    checkpoint();
    const uvec regressors = free_regressors(data, free, effect);
    const uword k = regressors.n_elem;
    const mat variables =
        by_row.cols(arma::join_cols(regressors, uvec{data.n_regressors() + effect})).t();
    const mat root = lower_root(variables);
    const vec pivots = arma::square(root.diag()) / (arma::sum(arma::square(root), 1) + 1e-300);
    fit.weakest_pivot = std::min(fit.weakest_pivot, pivots.min());
    mat weights = -root.row(k);
    weights[k] = 1;
    if (pivots.min() > 0) divide_by_lower(weights.memptr(), 1, k, columns_of(root));
    for (uword i = 0; i < k; ++i) fit.model.coefficients.at(effect, regressors[i]) = -weights[i];
    residuals.row(effect) = times(weights, variables);
  }
  fit.model.sigma = shrunken_covariance(residuals, residual_df(data, free));
  return fit;
}

mat own_lags_only(const VarData& data) {
  const uword n = data.n_series();
  return arma::join_rows(mat(n, data.exogenous.n_rows, arma::fill::ones),
                         arma::repmat(arma::eye(n, n), 1, data.lags.n_elem));
}

std::vector<Coefficient> nonzero_coefficients(const VarModel& model) {
  std::vector<Coefficient> found;
  const uword n = model.n_series();
  for (uword l = 0; l < model.lags.n_elem; ++l) {
    const double* value = model.lag_matrix(l);
    for (uword cause = 0; cause < n; ++cause) {
      for (uword effect = 0; effect < n; ++effect, ++value) {
        if (*value != 0) found.push_back({effect, cause, model.lags[l], *value});
      }
    }
  }
  return found;
}

}  // namespace varcause
