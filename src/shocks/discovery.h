// Price discovery among prices that share one trend.
#ifndef VARCAUSE_SHOCKS_DISCOVERY_H
#define VARCAUSE_SHOCKS_DISCOVERY_H

#include "var/model.h"

namespace varcause {

// Four values per series, kind after kind: Hasbrouck's information share as the mean over all
// orderings, with the series last and with it first; and Gonzalo and Granger's component share.
// The model's series are the prices divided by `scale`.
vec discovery_shares(const VarModel& model, const vec& scale);

}  // namespace varcause

#endif
