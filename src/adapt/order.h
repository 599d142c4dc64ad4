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

// Whether the last lags that were tried still add much, so that later ones probably would too.
bool asks_for_more(const vec& log_p);

// A single coefficient beyond the order.
struct Delay {
  uword cause;
  uword effect;
  uword lag;
  double log_p;  // allowing for the search
  double share;  // of the effect's residual variance that it explains, roughly
};

// The clearest one up to lag `farthest`, from the cross-correlations of `data`'s residuals. By time,
// `place` is a number that grows by 1 from each period to the next, and by more than `farthest`
// where no lag may cross.
Delay clearest_delay(const VarData& data, const uvec& place, uword farthest);

}  // namespace varcause

#endif
