// The roots of a model, and whether it is stable.
#ifndef VARCAUSE_VAR_ROOTS_H
#define VARCAUSE_VAR_ROOTS_H

#include "var/model.h"

namespace varcause {

// The moduli of the companion matrix's eigenvalues, in no order.
vec root_moduli(const VarModel& model);

// Whether the responses converge: every root but the model's `unit_roots` is inside the unit
// circle.
bool is_stable(const VarModel& model);

}  // namespace varcause

#endif
