// Price discovery among prices that share one trend.
#ifndef VARCAUSE_SHOCKS_DISCOVERY_H
#define VARCAUSE_SHOCKS_DISCOVERY_H

#include "var/model.h"

namespace varcause {

// Four values per series, kind after kind: the mean, the least and the greatest of Hasbrouck's
// information share over all orderings, and Gonzalo and Granger's component share. The model's
// series are the prices divided by `scale`. The work doubles with each series.
vec discovery_shares(const VarModel& model, const vec& scale);

}  // namespace varcause

#endif
