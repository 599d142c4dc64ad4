// Bootstrap replicates of shares whose graph is itself in doubt.
#ifndef VARCAUSE_DISTRIBUTION_GRAPHS_H
#define VARCAUSE_DISTRIBUTION_GRAPHS_H

#include "distribution/shares.h"

namespace varcause {

// As bootstrap_shares(), but each replicate draws one of the flattened `graphs`, [effect, cause],
// and restricts `data` to its hierarchy. A search cannot find an effect that is too faint for the
// sample, though it may hold a share; so every other replicate opens each series to all of a
// higher level.
Draws bootstrap_shares_over_graphs(const VarData& data, const mat& graphs, const uvec& order,
                                   const Horizon& horizon, const Tracing& tracing,
                                   const Resampling& resampling);

}  // namespace varcause

#endif
