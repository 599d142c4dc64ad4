// Variance shares at several horizons, under one set of shocks.
#ifndef VARCAUSE_SHOCKS_TABLE_H
#define VARCAUSE_SHOCKS_TABLE_H

#include "var/decomposition.h"

namespace varcause {

struct TableQuery {
  uvec horizons;         // 0 is infinite
  uvec cumulated;        // the series whose sums over time are decomposed; no horizon is then 0
  uword fallback_steps;  // as in Horizon
};

// The flattened shares [effect, cause, horizon], then 1 if the model is unstable. With several
// rotations they are the means of each one's shares.
vec variance_table(const VarModel& model, const Shocks& shocks, const TableQuery& query);

}  // namespace varcause

#endif
