// Unit roots together with zero restrictions, which Johansen's estimator cannot keep.
#ifndef VARCAUSE_VAR_ANCHORS_H
#define VARCAUSE_VAR_ANCHORS_H

#include "var/moments.h"

namespace varcause {

// Each long-run relation is the least-squares one of an equation, its anchor, and so has that
// equation's zeros. The other equations adjust to the relations that break none of their own.
// Anchors are taken one by one, by what their relation explains in all equations together.
VarModel fit_by_anchors(const VarData& data, Moments& moments, const mat& free);

}  // namespace varcause

#endif
