// The posterior distribution of a VAR's graph, by Gibbs sampling.
#ifndef VARCAUSE_STRUCTURE_POSTERIOR_H
#define VARCAUSE_STRUCTURE_POSTERIOR_H

#include "resample/parallel.h"
#include "var/model.h"

namespace varcause {

// Runs one chain per task. data.free forbids edges and `required`, [effect, cause], imposes them.
// Each draw holds a chain's averages, flattened in this order:
//   edge         [effect, cause]       the probability of an edge
//   reach        [effect, cause]       the probability of a path
//   inclusion    [effect, cause, lag]  the probability of a non-zero coefficient
//   coefficient  [effect, cause, lag]  its mean, zeros included, in the units of `data`
//   exogenous    [series]              the probability that nothing enters the series' class
// With unit roots, the lags are restated as structure/problem.h says.
// Then follow `n_kept` of its graphs, [effect, cause], with the number of lags of each edge.
Draws sample_graphs(const VarData& data, const mat& required, uword sweeps, uword n_kept,
                    const Job& job);

// The same averages from two chains on the calling thread, for use inside another loop. The roles
// are calibrated.
vec sample_graphs_here(const VarData& data, const mat& required, uword sweeps);

}  // namespace varcause

#endif
