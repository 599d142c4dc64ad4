#include "var/sparse.h"

#include "numeric/dense.h"
#include "numeric/graph.h"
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

std::vector<mat> companion_blocks(const VarModel& model) {
  const uword n = model.n_series();
  const std::vector<Coefficient> coefficients = nonzero_coefficients(model);
  mat edges(n, n, arma::fill::zeros);
  for (const Coefficient& one : coefficients) edges.at(one.effect, one.cause) = 1;
  const uvec leader = Reachability(edges).leaders();
  uvec depth(n, arma::fill::ones);
  for (const Coefficient& one : coefficients) {
    if (leader[one.effect] == leader[one.cause])
      depth[one.cause] = std::max(depth[one.cause], one.lag);
  }
  uvec sizes(n, arma::fill::zeros);
  uvec place(n);
  for (uword j = 0; j < n; ++j) {
    place[j] = sizes[leader[j]];
    sizes[leader[j]] += depth[j];
  }
  std::vector<mat> blocks;
  for (const uword size : sizes) blocks.emplace_back(size, size, arma::fill::zeros);
  for (uword j = 0; j < n; ++j) {
    for (uword state = place[j] + 1; state < place[j] + depth[j]; ++state)
      blocks[leader[j]].at(state, state - 1) = 1;
  }
  for (const Coefficient& one : coefficients) {
    if (leader[one.effect] == leader[one.cause])
      blocks[leader[one.cause]].at(place[one.effect], place[one.cause] + one.lag - 1) = one.value;
  }
  blocks.erase(std::remove_if(blocks.begin(), blocks.end(),
                              [](const mat& block) { return block.is_empty(); }),
               blocks.end());
  return blocks;
}

}  // namespace varcause
