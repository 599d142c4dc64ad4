#include "numeric/two_way.h"

#include <utility>

#include "numeric/interrupt.h"

namespace varcause {
namespace {

// Relative to the variation within runs. A smaller one would chase rounding error, and a larger one
// leave part of the means in.
constexpr double kMeansTolerance = 1e-12;
// Conjugate-gradient steps per unknown. More steps delay the error; fewer refuse ill-conditioned
// panels.
constexpr int kMostStepsPerMean = 10;

}  // namespace

vec two_way_means(const vec& values, const uvec& run, const uvec& period) {
  // The unknowns are a mean for each run, and after those one for each period.
  const uvec place = period + run.max() + 1;
  const uvec seen = arma::find_finite(values);
  const auto spread = [&](const vec& means) -> vec { return means(run) + means(place); };
  const auto gather = [&](const vec& by_row) {
    vec sums(place.max() + 1, arma::fill::zeros);
    for (const uword t : seen) {
      sums[run[t]] += by_row[t];
      sums[place[t]] += by_row[t];
    }
    return sums;
  };
  const vec counts = arma::clamp(gather(arma::ones(values.n_elem)), 1, arma::datum::inf);
  // Starting from the runs' own means keeps their levels out of the tolerance.
  vec means = gather(values) / counts;
  means.tail(period.max() + 1).zeros();
  const vec within = values - spread(means);
  const double tolerance = std::pow(kMeansTolerance * arma::norm(within(seen)), 2);
  vec residual = gather(within);
  vec direction = residual / counts;
  double size = arma::dot(residual, direction);
  // Without rounding, one step for each unknown would do.
  for (uword step = 0; size > tolerance; ++step) {
    checkpoint();
    if (step > kMostStepsPerMean * counts.n_elem)
      throw NumericError("The time effects did not converge.");
    const vec image = gather(spread(direction));
    const double length = size / arma::dot(direction, image);
    means += length * direction;
    residual -= length * image;
    const double previous = std::exchange(size, arma::dot(residual, residual / counts));
    direction = residual / counts + size / previous * direction;
  }
  return spread(means);
}

}  // namespace varcause
