// Quantiles, ranks and tail probabilities, for code that may not call R's.
#ifndef VARCAUSE_NUMERIC_STATISTICS_H
#define VARCAUSE_NUMERIC_STATISTICS_H

#include "numeric/linalg.h"

namespace varcause {

// The order statistic with that share of the values below it.
double order_statistic(vec values, double share);

// From 1; equal values share their mean rank.
vec mean_ranks(const vec& values);

// The log of the probability that a chi-squared variable exceeds `statistic`.
double log_chi_square_tail(double statistic, uword df);

// The value that a chi-squared variable exceeds with that probability.
double chi_square_critical(double probability, uword df);

}  // namespace varcause

#endif
