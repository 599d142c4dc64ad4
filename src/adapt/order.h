// The check for serial correlation, and the order that leaves none.
#ifndef VARCAUSE_ADAPT_ORDER_H
#define VARCAUSE_ADAPT_ORDER_H

#include "var/model.h"

namespace varcause {

// For each lag of `data`, the log p-value for what it adds to the lags before it. That is the
// serial correlation at this lag which the shorter model leaves.
vec lag_evidence(const VarData& data);

// The shortest order past which no lag adds anything.
uword sufficient_order(const vec& log_p);

}  // namespace varcause

#endif
