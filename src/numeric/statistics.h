// Quantiles, ranks, entropies and tail probabilities, for code that may not call R's.
#ifndef VARCAUSE_NUMERIC_STATISTICS_H
#define VARCAUSE_NUMERIC_STATISTICS_H

#include "numeric/kernels.h"
#include "numeric/linalg.h"

namespace varcause {

// The order statistic with that share of the values below it.
double order_statistic(vec values, double share);

// Points of [0, 1) of which any run is evenly spread, and in step with no cycle.
inline double golden_sequence(uword index, double start = 0) {
  constexpr double kGoldenRatio = 0.6180339887498949;
  return std::fmod(start + kGoldenRatio * index, 1.0);
}

// From 1; equal values share their mean rank.
vec mean_ranks(const vec& values);

// The log of the probability that a chi-squared variable exceeds `statistic`.
double log_chi_square_tail(double statistic, uword df);

// The value that a chi-squared variable exceeds with that probability.
double chi_square_critical(double probability, uword df);

// The exponential-tilting statistic for scores with a mean of zero (Kitamura and Stutzer 1997). It
// is chi-squared under any heteroskedasticity, and no observation adds more than 2. `scores` has
// one observation per column.
double tilting_statistic(const mat& scores);

// The entropy of a variable with unit variance, less that of a normal one (Hyvarinen 1998), and its
// derivatives in the means of the two contrasts.
struct Entropy {
  double value;
  Contrasts slopes;
};

inline Entropy entropy_of(Contrasts sums, uword count) {
  const double even = sums.log_cosh / count - 0.37457;
  const double odd = sums.bell / count;
  const Contrasts half{-79.047 * even, -7.4129 * odd};
  return {half.log_cosh * even + half.bell * odd, {2 * half.log_cosh, 2 * half.bell}};
}

// The entropy of a sample of any law, from the gaps between its order statistics (Vasicek 1976).
// Its bias depends on the sample's size alone, so samples of one size can be compared.
double spacing_entropy(const vec& values);

// For each column of B draws, the (B + 1) * share-th smallest, as in R's quantile(type = 6). NaN is
// left out. One row per column, and one column per share.
mat percentiles(const mat& draws, const vec& shares);

}  // namespace varcause

#endif
