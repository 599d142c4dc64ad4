#include "latent/completions.h"

#include "latent/likelihood.h"
#include "latent/noise.h"
#include "numeric/dense.h"
#include "numeric/interrupt.h"

namespace varcause {
namespace {

// A sparse model has no moments for EM, and takes turns between fits and draws this often instead.
constexpr int kSparseRounds = 5;
// The chain starts at the estimate, and its first turns do not count. More take longer.
constexpr uword kWarmUpTurns = 20;

VarModel estimated_model(Smoother& smoother, Stream& stream) {
  if (!smoother.data().sparse) return fit_latent(smoother, kDrawTolerance).fit.model;
  for (int round = 0; round < kSparseRounds; ++round)
    smoother.condition(fit_var(smoother.data()).model, &stream);
  return fit_var(smoother.data()).model;
}

VarModel fit_to_root(const VarData& data, mat root) {
  Moments moments = Moments::from_root(data, std::move(root));
  return fit_var(data, moments, data.free).model;
}

// Inverse Wishart, such that each shock's variance given the others has the law that its own
// regression gives it. A gap beside other series' readings depends on that variance.
mat draw_covariance_root(const mat& sigma, double df, Stream& stream) {
  const uword n = sigma.n_rows;
  mat bartlett(n, n);
  stream.fill_normal(bartlett);
  bartlett = arma::trimatl(bartlett);
  for (uword j = 0; j < n; ++j)
    bartlett.at(j, j) = std::sqrt(2 * stream.gamma((std::max(df - n + 1, n + 2.0) - j) / 2));
  return times_transposed(lower_cholesky(df * sigma), invert_lower(bartlett));
}

// Adds new shocks to the projection of the responses on the regressors, and refits. For least
// squares that is a draw from the posterior, and it keeps any rank or restriction.
VarModel draw_model(const VarData& data, mat root, const VarModel& fitted, Stream& stream) {
  const uword n = data.n_series();
  const mat spread =
      draw_covariance_root(fitted.sigma, std::max(residual_df(data, data.free), 1.0), stream);
  mat shocks(n, data.n_regressors());
  stream.fill_normal(shocks);
  root.submat(data.n_regressors(), 0, arma::size(shocks)) += times(spread, shocks);
  VarModel model = fit_to_root(data, std::move(root));
  model.sigma = times_transposed(spread, spread);
  return model;
}

}  // namespace

mat draw_completion(const VarData& data, Stream& stream) {
  Smoother smoother(data, true);
  smoother.condition(estimated_model(smoother, stream), &stream);
  return smoother.data().series;
}

Completions draw_completions(const VarData& data, uword count, uword thinning, Stream& stream) {
  Smoother smoother(data, true);
  VarModel model = estimated_model(smoother, stream);
  const NoiseSampler noise(data.readings, false);
  const vec prior = weak_prior(data, model.sigma);
  const uvec cells = smoother.unknowns().cells;
  Completions drawn{cells, mat(cells.n_elem, count),
                    mat(data.sparse ? 0 : model.coefficients.n_elem, count),
                    vec(data.n_series(), arma::fill::zeros)};
  for (uword turn = 1; turn <= kWarmUpTurns + count * thinning; ++turn) {
    checkpoint();
    smoother.condition(model, &stream);
    noise.update(smoother, model, stream);
    smoother.hold_unseen_terms();
    const bool kept = turn > kWarmUpTurns && (turn - kWarmUpTurns) % thinning == 0;
    const uword column = kept ? (turn - kWarmUpTurns) / thinning - 1 : 0;
    if (kept) drawn.values.col(column) = smoother.data().series(cells);
    if (data.sparse) {
      model = fit_var(smoother.data()).model;
      continue;
    }
    const mat root = root_of_products(smoother.products() + arma::diagmat(prior));
    const VarModel fitted = fit_to_root(data, root);
    if (kept) {
      drawn.coefficients.col(column) = arma::vectorise(fitted.coefficients);
      drawn.variances += fitted.sigma.diag() / count;
    }
    model = draw_model(data, root, fitted, stream);
  }
  return drawn;
}

}  // namespace varcause
