// Local projections (Jorda 2005): one regression of the future on the present for each step.
#ifndef VARCAUSE_SHOCKS_PROJECTION_H
#define VARCAUSE_SHOCKS_PROJECTION_H

#include "var/model.h"

namespace varcause {

struct ProjectionQuery {
  uword steps;
  uvec cumulated;   // the series whose sums over the steps are explained
  uvec reach;       // by explained row: how many periods follow it without a break
  uvec moved;       // the series whose present values explain the future
  mat impact;       // moved x shocks
  mat instruments;  // for those values, by explained row; empty if they stand for themselves
};

// One flattened matrix per step.
struct Projections {
  mat slopes;  // [effect, moved]
  mat errors;  // [effect, shock]: robust standard errors of the slopes times the impact
};

// The VAR's regressors are the controls. With them the scores are uncorrelated over time, so the
// errors need allow only for heteroskedasticity (Montiel Olea and Plagborg-Moller 2021).
Projections local_projections(const VarData& data, const ProjectionQuery& query, uword threads);

}  // namespace varcause

#endif
