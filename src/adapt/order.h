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

// Whether half of the later lags that were tried still add much, so that later ones probably would
// too.
bool asks_for_more(const vec& log_p);

// By lag from 1, the clearest cross-correlation among a model's residuals.
struct CrossLags {
  uvec cause;
  uvec effect;
  vec statistic;  // chi-squared with one degree of freedom, even for rare or heavy-tailed shocks
  vec log_p;      // allowing for the number of pairs
};

CrossLags residual_cross_lags(const VarData& data, uword farthest);

}  // namespace varcause

#endif
