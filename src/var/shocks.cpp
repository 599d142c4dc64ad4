#include "var/shocks.h"

#include "numeric/dense.h"

namespace varcause {
namespace {

mat cholesky_impact(const mat& sigma, const uvec& order) {
  mat impact(arma::size(sigma), arma::fill::none);
  impact(order, order) = lower_cholesky(sigma(order, order));
  return impact;
}

}  // namespace

mat impact_matrix(const mat& sigma, const Shocks& shocks) {
  if (shocks.kind == Shocks::Kind::kUnit) return arma::eye(arma::size(sigma));
  if (!shocks.ancestors.is_empty()) return cholesky_impact(sigma, shocks.order) % shocks.ancestors;
  if (!shocks.rotation.is_empty()) {
    mat impact =
        times(cholesky_impact(sigma, shocks.order), shocks.rotation.head_cols(sigma.n_rows));
    // The rotation turns a restriction's zero into a rounding error.
    return impact.clean(1e-13 * std::sqrt(sigma.diag().min()));
  }
  if (shocks.kind != Shocks::Kind::kGeneralized) return cholesky_impact(sigma, shocks.order);
  mat impact = sigma;
  for (uword j = 0; j < impact.n_cols; ++j) impact.col(j) /= std::sqrt(sigma.at(j, j));
  return impact;
}

mat impact_matrices(const mat& sigma, const Shocks& shocks) {
  if (shocks.rotation.n_cols <= sigma.n_cols) return impact_matrix(sigma, shocks);
  return times(cholesky_impact(sigma, shocks.order), shocks.rotation);
}

mat sum_over_rotations(const mat& values) {
  const uword n = values.n_rows;
  if (values.n_cols == n) return values;
  return arma::reshape(arma::sum(arma::reshape(values, n * n, values.n_cols / n), 1), n, n);
}

}  // namespace varcause
