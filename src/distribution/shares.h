// Hu's causality distributions, their dependence on the ordering, and their bootstrap.
#ifndef VARCAUSE_DISTRIBUTION_SHARES_H
#define VARCAUSE_DISTRIBUTION_SHARES_H

#include "var/bootstrap.h"
#include "var/decomposition.h"

namespace varcause {

// Global and local distributions are both mixtures of rows of a power of the influence matrix.
struct Tracing {
  mat starts;       // one row of weights over the series per distribution
  uword steps = 0;  // 0 is the limit
};

// One distribution per row.
mat trace_shares(const mat& influence, const Tracing& tracing);

struct OrderingRange {
  vec lowest;
  vec highest;
  uword orderings = 0;
  bool exhaustive = false;
};

// The extremes of one distribution over all Cholesky orderings, or over a repeatable sample of
// them that starts with the order of `shocks`.
OrderingRange range_over_orderings(const ShareMap& influence, Shocks shocks,
                                   const Tracing& tracing);

// Each draw is the flattened distributions, then 1 if the replicate was unstable.
Draws bootstrap_shares(const VarData& data, const Shocks& shocks, const Horizon& horizon,
                       const Tracing& tracing, const Resampling& resampling);

// The causality distribution as a whole analysis of this model would give it. With `choose_order`,
// the order of `shocks` only breaks ties, and is replaced by the choice. The last entry is 1 if the
// model is unstable.
vec shares_from_scratch(const VarModel& model, Shocks& shocks, const Horizon& horizon,
                        bool choose_order);

}  // namespace varcause

#endif
