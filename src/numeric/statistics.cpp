#include "numeric/statistics.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <vector>

#include "numeric/dense.h"

namespace varcause {
namespace {

// Each bisection gains one bit of a critical value and costs one tail probability.
constexpr int kBisections = 30;

double log_sum(double first, double second) {
  return std::max(first, second) + std::log1p(std::exp(-std::abs(first - second)));
}

}  // namespace

double order_statistic(vec values, double share) {
  double* place = values.begin() + std::lround(share * (values.n_elem - 1));
  std::nth_element(values.begin(), place, values.end());
  return *place;
}

vec mean_ranks(const vec& values) {
  const uvec order = arma::sort_index(values);
  vec ranks(values.n_elem);
  for (uword first = 0, end = 1; first < order.n_elem; first = end++) {
    while (end < order.n_elem && values[order[end]] == values[order[first]]) ++end;
    for (uword i = first; i < end; ++i) ranks[order[i]] = (first + end + 1) / 2.0;
  }
  return ranks;
}

// Two more degrees of freedom add one term of a Poisson sum to the tail.
double log_chi_square_tail(double statistic, uword df) {
  if (!(statistic > 0)) return 0;
  const double half = std::min(statistic, 1e12) / 2;
  const double log_half = std::log(half);
  const double log_root_pi = std::log(arma::datum::pi) / 2;
  double tail = -half;
  double term = -half;
  if (df % 2 == 1) {
    term = -half - log_half / 2 - log_root_pi;
    tail = half < 500 ? std::log(std::erfc(std::sqrt(half))) : term;
  }
  for (uword reached = 2 - df % 2; reached < df; reached += 2) {
    term += log_half - std::log(reached / 2.0);
    tail = log_sum(tail, term);
  }
  return std::min(tail, 0.0);
}

double chi_square_critical(double probability, uword df) {
  const double target = std::log(probability);
  double low = 0;
  double high = 2.0 * df - 4 * target + 10;
  for (int halving = 0; halving < kBisections; ++halving) {
    const double middle = (low + high) / 2;
    (log_chi_square_tail(middle, df) > target ? low : high) = middle;
  }
  return high;
}

// Newton's method on the convex sum of the weights exp(-tilt' score). Stopping early only
// understates the statistic.
double tilting_statistic(const mat& scores) {
  constexpr int kMostSteps = 12;
  constexpr double kLeastGain = 1e-3;
  // A step that raises no log weight by more than this cannot raise their sum.
  constexpr double kLargestRise = 1;
  arma::rowvec weights(scores.n_cols, arma::fill::ones);
  for (int step = 0; step < kMostSteps; ++step) {
    const mat weighted = scores.each_row() % weights;
    mat root = times_transposed(weighted, scores);
    if (!cholesky_in_place(root.memptr(), root.n_rows, 1e-9)) break;
    const mat inverse = invert_lower(root);
    const vec slope = times(inverse, arma::sum(weighted, 1));
    if (arma::dot(slope, slope) < kLeastGain) break;
    const arma::rowvec change = -times(times(slope.t(), inverse), scores);
    weights %= arma::exp(change * (kLargestRise / std::max(change.max(), kLargestRise)));
  }
  return 2 * std::max(0.0, scores.n_cols - arma::accu(weights));
}

double spacing_entropy(const vec& values) {
  const vec sorted = arma::sort(values);
  const uword last = sorted.n_elem - 1;
  const auto reach = static_cast<uword>(std::sqrt(sorted.n_elem) / 2) + 1;
  // Ties would have a density without bound.
  const double least_gap = 1e-3 * arma::stddev(values) + 1e-300;
  double total = 0;
  for (uword i = 0; i <= last; ++i)
    total +=
        std::log(sorted[std::min(i + reach, last)] - sorted[i - std::min(i, reach)] + least_gap);
  return total / sorted.n_elem + std::log(sorted.n_elem / (2.0 * reach));
}

mat percentiles(const mat& draws, const vec& shares) {
  mat found(draws.n_cols, shares.n_elem, arma::fill::value(arma::datum::nan));
  std::vector<double> values;
  for (uword column = 0; column < draws.n_cols; ++column) {
    values.clear();
    std::copy_if(draws.begin_col(column), draws.end_col(column), std::back_inserter(values),
                 [](double value) { return !std::isnan(value); });
    const auto count = static_cast<double>(values.size());
    for (uword k = 0; k < shares.n_elem && count > 0; ++k) {
      const double place = std::clamp((count + 1) * shares[k], 1.0, count) - 1;
      const auto below = values.begin() + static_cast<std::ptrdiff_t>(place);
      std::nth_element(values.begin(), below, values.end());
      const double above =
          below + 1 == values.end() ? *below : *std::min_element(below + 1, values.end());
      found(column, k) = *below + (place - std::floor(place)) * (above - *below);
    }
  }
  return found;
}

}  // namespace varcause
