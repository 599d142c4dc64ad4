#include "var/trends.h"

#include "numeric/dense.h"

namespace varcause {
namespace {

constexpr double kRounding = 1e-10;

// The singular value decomposition of the error-correction form's coefficients on the levels.
struct LevelEffects {
  mat left;
  vec sizes;
  mat right;

  explicit LevelEffects(const VarModel& model) {
    mat effects = -arma::eye(model.n_series(), model.n_series());
    for (uword l = 0; l < model.lags.n_elem; ++l) effects += model.lag_coefficients(l);
    if (!effects.is_finite() || !arma::svd(left, sizes, right, effects, "std"))
      throw NumericError("The long-run relations could not be computed from the coefficients.");
  }
};

}  // namespace

uword count_unit_roots(const VarModel& model) {
  const vec sizes = LevelEffects(model).sizes;
  return arma::accu(sizes < 1e-12 * std::max(sizes.max(), 1.0));
}

mat attractor_basis(const VarModel& model) {
  return LevelEffects(model).right.tail_cols(model.unit_roots);
}

// Granger's representation theorem.
mat long_run_responses(const VarModel& model) {
  const LevelEffects effects(model);
  const mat sources = effects.left.tail_cols(model.unit_roots).t();
  const mat levels = effects.right.tail_cols(model.unit_roots);
  mat mean_lag(arma::size(effects.left), arma::fill::zeros);
  for (uword l = 0; l < model.lags.n_elem; ++l)
    mean_lag += static_cast<double>(model.lags[l]) * model.lag_coefficients(l);
  mat trends;
  if (!arma::solve(trends, times(times(sources, mean_lag), levels), sources,
                   arma::solve_opts::no_approx) ||
      !(arma::abs(trends).max() < 1 / kRounding))
    return {};
  mat long_run = times(levels, trends);
  return long_run.clean(kRounding * arma::abs(long_run).max());
}

mat transient_companion(const VarModel& model) {
  mat companion = companion_matrix(model);
  if (model.unit_roots == 0) return companion;
  const mat long_run = long_run_responses(model);
  if (long_run.is_empty()) return {};
  // What a state will add to the series, summed over all later periods.
  const uword n = model.n_series();
  mat pending = companion.head_rows(n);
  for (uword column = pending.n_cols - n; column-- > 0;)
    pending.col(column) += pending.col(column + n);
  pending.head_cols(n).eye();
  return companion - arma::repmat(times(long_run, pending), model.order(), 1);
}

}  // namespace varcause
