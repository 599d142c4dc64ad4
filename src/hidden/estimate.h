// Restarts, refinement and uncertainty for the hidden-component VAR.
#ifndef VARCAUSE_HIDDEN_ESTIMATE_H
#define VARCAUSE_HIDDEN_ESTIMATE_H

#include "hidden/model.h"
#include "resample/parallel.h"

namespace varcause {

struct HiddenPlan {
  uword n_hidden;
  uword n_components;
  uword em_iterations;
  uword filter_iterations;    // 0 for the variational estimate alone
  Restrictions restrictions;  // for the filter likelihood
};

// An estimate travels as one vector: pack()'s parameters, its objective, then 1 if it converged.
// Task i continues column i of `starts`, or draws a random start if that is empty.
Draws improve_starts(const HiddenData& data, const HiddenPlan& plan, const mat& starts,
                     const Job& job);

HiddenModel read_estimate(const HiddenData& data, const HiddenPlan& plan, const vec& estimate);

// Of pack()'s parameters, from the curvature of the filter likelihood; empty if it is not a peak.
vec standard_errors(const HiddenData& data, const HiddenModel& model, Restrictions restrictions,
                    uword threads);

// Each draw is the flattened B of data simulated from `model` and refitted starting from it,
// then 1 if that did not converge.
Draws bootstrap_hidden(const HiddenData& data, const HiddenPlan& plan, const HiddenModel& model,
                       const Job& job);

}  // namespace varcause

#endif
