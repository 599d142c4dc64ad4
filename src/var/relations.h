// Unit roots together with zero restrictions, which Johansen's estimator cannot keep.
#ifndef VARCAUSE_VAR_RELATIONS_H
#define VARCAUSE_VAR_RELATIONS_H

#include "var/moments.h"

namespace varcause {

// Each long-run relation is the least-squares one of a single equation, and so has that equation's
// zeros. The other equations adjust to the relations that break none of their own. Relations are
// taken one by one, by what they explain in all equations together.
VarModel fit_restricted_relations(const VarData& data, Moments& moments, const mat& free);

}  // namespace varcause

#endif
