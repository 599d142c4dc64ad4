// Cholesky shocks, averaged over the orderings of the series.
#ifndef VARCAUSE_VAR_AVERAGED_H
#define VARCAUSE_VAR_AVERAGED_H

#include <functional>

#include "numeric/linalg.h"

namespace varcause {

// Calls `visit` for each series after each set of others, with the covariance that the set leaves
// unexplained and the share of all orderings in which exactly that set comes before it.
using OrderingVisitor = std::function<void(uword series, const mat& left, double weight)>;
void visit_orderings(const mat& sigma, const OrderingVisitor& visit);

// Averages over orderings are exact up to this many series, and sampled above. Each further series
// doubles the exact work; a lower limit adds sampling error.
constexpr uword kMaxExactAverage = 12;

// Column j is the flattened mean, over orderings, of b b' for series j's Cholesky impact b.
mat average_impact_moments(const mat& sigma, const uvec& order);

}  // namespace varcause

#endif
