// Lags and leads of single series whose rows may have gaps and belong to several runs.
#ifndef VARCAUSE_PAIR_LAGS_H
#define VARCAUSE_PAIR_LAGS_H

#include "numeric/linalg.h"

namespace varcause {

// No lag leaves its segment. Within one, the rows are in the order of their periods.
struct LagQuery {
  vec segment;  // by row
  vec period;   // by row
  vec lags;     // negative for leads
};

// One column per lag, with NaN where a row has no such lag.
mat lag_columns(const vec& series, const LagQuery& query);

// One row per lag: the correlation of `later` with that lag of `earlier`, the number of pairs
// behind it, and the number of rows at which neither series is NaN. Only those rows are used.
mat cross_correlations(const vec& earlier, const vec& later, const LagQuery& query);

}  // namespace varcause

#endif
