// The common trends of a model with unit roots: what a shock leaves behind for good.
#ifndef VARCAUSE_VAR_TRENDS_H
#define VARCAUSE_VAR_TRENDS_H

#include "var/model.h"

namespace varcause {

// The number of roots that equal 1 up to rounding. The series must be on a common scale.
uword count_unit_roots(const VarModel& model);

// Orthonormal columns that span the attractor set: the levels at which the series can come to rest.
mat attractor_basis(const VarModel& model);

// The limit of the responses to unit shocks, [effect, cause]. A stationary series' row is exactly
// zero. Empty if the responses have no limit, as when a series is integrated twice.
mat long_run_responses(const VarModel& model);

// The companion matrix with its unit roots moved to zero; empty if there are no long-run responses.
mat transient_companion(const VarModel& model);

}  // namespace varcause

#endif
