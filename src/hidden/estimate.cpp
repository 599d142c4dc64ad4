#include "hidden/estimate.h"

#include "hidden/filter.h"
#include "hidden/variational.h"
#include "numeric/dense.h"
#include "numeric/maximise.h"

namespace varcause {
namespace {

// The first guess at the curvature sums the scores over blocks of at least about this many rows,
// and over at most this many blocks. More blocks cost time and memory; fewer lower its rank.
constexpr int kRowsPerScoreBlock = 4;
constexpr uword kMostScoreBlocks = 1000;
// Relative ridges on that guess and on the curvature behind the standard errors. Larger ones
// shorten the first steps and understate the errors; smaller ones let flat directions dominate.
constexpr double kGuessRidge = 1e-3;
constexpr double kCurvatureRidge = 1e-5;
// In log-likelihood. A larger tolerance stops short of the peak; a smaller one takes more steps.
constexpr double kFilterTolerance = 1e-3;

HiddenModel empty_model(const HiddenData& data, const HiddenPlan& plan) {
  const uword k = data.current.n_rows + plan.n_hidden;
  const mat mixture(k, plan.n_components, arma::fill::ones);
  return {mat(k, data.known.n_rows), mat(k, plan.n_hidden), mixture, mixture, mixture};
}

// Of the coordinates in `basis`.
Objective filter_objective(const HiddenData& data, const HiddenModel& shape, const mat& basis) {
  return [&data, shape, basis, floors = variance_floors(data, shape.n_hidden())](const vec& point,
                                                                                 vec* gradient) {
    const FilterResult result =
        run_filter(data, unpack(times(basis, point), shape, floors), gradient == nullptr ? 0 : 1);
    if (gradient != nullptr) *gradient = times(basis.t(), result.scores);
    return arma::accu(result.log_likelihood);
  };
}

// The hidden series' scale and level, and the sum of the log weights, do not affect the likelihood.
// A small ridge makes the curvature invertible all the same. Empty if it is not positive definite.
mat ridged_inverse(mat curvature, double ridge) {
  curvature.diag() += ridge * arma::abs(curvature.diag()) + 1;
  if (!cholesky_in_place(curvature.memptr(), curvature.n_rows, 0)) return {};
  const mat inverse = invert_lower(curvature);
  return times(inverse.t(), inverse);
}

Maximum improve(const HiddenData& data, const HiddenPlan& plan, HiddenModel model) {
  const vec floors = variance_floors(data, plan.n_hidden);
  if (plan.em_iterations > 0) {
    const VariationalFit fit = fit_variational(data, model, plan.em_iterations);
    if (plan.filter_iterations == 0)
      return {pack(fit.model, floors), fit.bounds.back(), fit.converged};
    model = fit.model;
  }
  const mat basis = restricted_basis(model, plan.restrictions);
  const vec start = times(basis.t(), pack(model, floors));
  // The scores' outer product is a first guess at the curvature.
  const uword blocks = std::min(data.n_rows() / kRowsPerScoreBlock + 1, kMostScoreBlocks);
  const mat scores =
      times(basis.t(), run_filter(data, unpack(times(basis, start), model, floors), blocks).scores);
  const mat guess = ridged_inverse(times_transposed(scores, scores), kGuessRidge);
  if (guess.is_empty()) throw NumericError("The likelihood is not finite at the starting values.");
  Maximum best = maximise(filter_objective(data, model, basis), start, guess,
                          plan.filter_iterations, kFilterTolerance);
  best.point = times(basis, best.point);
  return best;
}

}  // namespace

HiddenModel read_estimate(const HiddenData& data, const HiddenPlan& plan, const vec& estimate) {
  return unpack(estimate, empty_model(data, plan), variance_floors(data, plan.n_hidden));
}

Draws improve_starts(const HiddenData& data, const HiddenPlan& plan, const mat& starts,
                     const Job& job) {
  const uword size = pack(empty_model(data, plan), variance_floors(data, plan.n_hidden)).n_elem;
  return run_tasks(job, size + 2, [&](uword index, Stream& stream, vec& out) {
    HiddenModel start = starts.is_empty()
                            ? random_start(data, plan.n_hidden, plan.n_components, stream)
                            : read_estimate(data, plan, starts.col(index));
    if (plan.restrictions.shared_shape) start = with_shared_shape(start);
    const Maximum best = improve(data, plan, start);
    out = arma::join_cols(best.point, vec{best.value, best.converged ? 1.0 : 0.0});
  });
}

vec standard_errors(const HiddenData& data, const HiddenModel& model, Restrictions restrictions,
                    uword threads) {
  // Small beside the loadings, which shrink as the hidden series' arbitrary scale grows. A smaller
  // step would lose the difference to rounding.
  constexpr double kStep = 1e-8;
  const mat basis = restricted_basis(model, restrictions);
  const vec point = times(basis.t(), pack(model, variance_floors(data, model.n_hidden())));
  const Objective objective = filter_objective(data, model, basis);
  const mat gradients = run_parts(point.n_elem + 1, threads, point.n_elem, [&](uword i, vec& out) {
    vec moved = point;
    if (i < point.n_elem) moved[i] += kStep;
    objective(moved, &out);
  });
  mat curvature = gradients.head_cols(point.n_elem);
  curvature.each_col() -= gradients.tail_cols(1);
  const mat covariance =
      ridged_inverse((curvature + curvature.t()) / (-2 * kStep), kCurvatureRidge);
  if (covariance.is_empty()) return {};
  return arma::sqrt(arma::sum(times(basis, covariance) % basis, 1));
}

Draws bootstrap_hidden(const HiddenData& data, const HiddenPlan& plan, const HiddenModel& model,
                       const Job& job) {
  const uword n = model.n_observed();
  return run_tasks(job, n * n + 1, [&](uword, Stream& stream, vec& out) {
    const HiddenData sample = simulate_hidden(model, data, stream);
    const Maximum best = improve(sample, plan, model);
    const HiddenModel refit = read_estimate(sample, plan, best.point);
    out.head(n * n) = arma::vectorise(refit.known.submat(0, 0, n - 1, n - 1));
    out[n * n] = best.converged ? 0 : 1;
  });
}

}  // namespace varcause
