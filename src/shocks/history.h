// The historical decomposition: what each shock has added to each series so far.
#ifndef VARCAUSE_SHOCKS_HISTORY_H
#define VARCAUSE_SHOCKS_HISTORY_H

#include "var/model.h"
#include "var/shocks.h"

namespace varcause {

struct HistoryQuery {
  // By time: its place on a grid with one for every period, and at least the model's order of
  // unused ones before each run.
  uvec places;
  uvec periods;  // the places that are in a run, ascending
  uvec rows;     // the times that have residuals
  mat parts;     // shocks x parts: 1 where a part counts the shock
};

// Flattened, [time, effect, part]. With several rotations it is the mean over them.
vec contributions(const VarModel& model, const Shocks& shocks, const mat& residuals,
                  const HistoryQuery& query);

}  // namespace varcause

#endif
