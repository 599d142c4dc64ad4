#include "numeric/maximise.h"

#include "numeric/dense.h"

namespace varcause {
namespace {

// Armijo's condition: the share of the predicted gain that a step must bring. A larger one refuses
// more steps; a smaller one accepts steps that barely gain.
constexpr double kArmijoShare = 1e-4;
// A refused step shrinks by this factor, at most this often. A larger factor or count costs
// evaluations; a smaller factor gives needlessly short steps, and a smaller count gives up sooner.
constexpr double kBacktrackFactor = 0.3;
constexpr int kMostBacktracks = 20;

}  // namespace

Maximum maximise(const Objective& objective, vec start, mat inverse_curvature, uword iterations,
                 double tolerance) {
  vec gradient;
  Maximum best{std::move(start), 0, false};
  best.value = objective(best.point, &gradient);
  if (!std::isfinite(best.value)) return best;
  for (uword iteration = 0; iteration < iterations; ++iteration) {
    const vec direction = times(inverse_curvature, gradient);
    const double slope = arma::accu(direction % gradient);
    best.converged = slope < 2 * tolerance;
    if (best.converged || !std::isfinite(slope)) break;

    // The first trial usually succeeds, so it alone pays for a gradient in advance.
    double length = std::min(1.0, 1 / arma::abs(direction).max());
    vec next_gradient;
    double value = objective(best.point + length * direction, &next_gradient);
    int backtracks = 0;
    for (; !(value > best.value + kArmijoShare * length * slope) && backtracks < kMostBacktracks;
         ++backtracks) {
      length *= kBacktrackFactor;
      value = objective(best.point + length * direction, nullptr);
    }
    if (!(value > best.value)) break;
    const vec step = length * direction;
    best.point += step;
    best.value = backtracks == 0 ? value : objective(best.point, &next_gradient);

    const vec change = gradient - next_gradient;
    gradient = next_gradient;
    const double curvature = arma::accu(step % change);
    if (!(curvature > 1e-10 * length * slope)) continue;
    const vec carried = times(inverse_curvature, change);
    const vec mixed = (1 + arma::accu(change % carried) / curvature) / 2 * step - carried;
    inverse_curvature +=
        (times_transposed(mixed, step) + times_transposed(step, mixed)) / curvature;
  }
  return best;
}

}  // namespace varcause
