// The influence matrix of each draw of a posterior over graphs.
#ifndef VARCAUSE_DISTRIBUTION_POSTERIOR_H
#define VARCAUSE_DISTRIBUTION_POSTERIOR_H

#include "distribution/shares.h"
#include "var/generalised.h"

namespace varcause {

// Task i gives the flattened influence matrix of draw i, then 1 if that draw is unstable. The links
// within the period order its shocks. A shared shock goes to the series of the higher level, and to
// either at random within a level. Traces stay in the dynamics, but join no series.
// Given `histories`, a draw with curves or products is simulated, for shocks of those `sizes`; see
// var/generalised.h. Otherwise only its lines count.
Draws posterior_influences(const StructuralDraws& sample, const Horizon& horizon,
                           const Histories* histories, const vec& sizes, const Job& job);

// One column of traced shares for each column of flattened influence matrices.
mat trace_each(const mat& influences, const Tracing& tracing, uword threads);

}  // namespace varcause

#endif
