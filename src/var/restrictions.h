// Shocks that restrictions on their impact and on their lasting effects identify.
#ifndef VARCAUSE_VAR_RESTRICTIONS_H
#define VARCAUSE_VAR_RESTRICTIONS_H

#include "var/model.h"

namespace varcause {

// The residuals u and shocks e obey A u = B e.
struct Structure {
  mat a;
  mat b;
};

// Each matrix is [series, shock], and NaN where it is free.
struct ShockRestrictions {
  Structure held;
  mat long_run;  // zeros only
  // By shock, the effect that fixes its sign: i for the impact on series i, and n + i for the
  // lasting effect on it.
  uvec anchors;
  vec anchor_signs;
  Structure estimate = {};  // where a replicate's search starts; empty for the estimate itself
};

// The limit of the responses to unit residuals in a model with unit roots, and otherwise their sum.
mat lasting_effects(const VarModel& model);

struct RestrictedShocks {
  Structure structure;
  mat impact;
  double misfit = 0;  // minus twice the log-likelihood ratio of the restrictions, per row
  uword n_parameters = 0;
  uvec loose = {};        // the shocks that can change without changing the fit
  bool is_unique = true;  // whether no distant solution fits as well
};

// The estimate by maximum likelihood, from several starts. `impact` is empty if every structure
// that meets the restrictions is singular.
RestrictedShocks solve_restrictions(const VarModel& model, const ShockRestrictions& restrictions);

// The same for a replicate, from the estimate. Throws if there is none.
mat restricted_impact(const VarModel& model, const ShockRestrictions& restrictions);

}  // namespace varcause

#endif
