#include "numeric/riccati.h"

#include "numeric/dense.h"
#include "numeric/interrupt.h"

namespace varcause {
namespace {

// The doubling ends when the transition falls below the tolerance. More steps or a smaller
// tolerance take longer; fewer steps refuse roots near 1, and a larger tolerance loses digits.
constexpr int kMostDoublings = 60;
constexpr double kDoublingTolerance = 1e-9;

}  // namespace

mat steady_state_covariance(mat transition, mat information, mat noise) {
  const mat identity(arma::size(noise), arma::fill::eye);
  for (int doubling = 0; doubling < kMostDoublings; ++doubling) {
    checkpoint();
    mat damping = identity + times(noise, information);
    if (!damping.is_finite() || !arma::inv(damping, damping)) break;
    const mat damped = times(transition, damping);
    const mat step = times_transposed(times(damped, noise), transition);
    information += times(times(transition.t(), information), times(damping, transition));
    transition = times(damped, transition);
    noise += (step + step.t()) / 2;
    if (arma::abs(transition).max() < kDoublingTolerance) return noise;
  }
  throw NumericError("The spectrum of this model could not be factored: a root is too close to 1.");
}

}  // namespace varcause
