// The check for changing volatility, and its estimate.
#ifndef VARCAUSE_ADAPT_VOLATILITY_H
#define VARCAUSE_ADAPT_VOLATILITY_H

#include "adapt/sample.h"

namespace varcause {

struct Volatility {
  bool changes = false;
  double log_p = 0;     // for all series together
  vec series_log_p;     // allowing for the number of series
  vec path;             // by time, with a mean square of 1; empty if no common weights would help
  vec slow_path;        // the same without any clustering that a hidden series could explain
  bool events = false;  // whether the shocks are rare or one-sided, which rules weights out
};

// Judged from the residuals of `data`'s regression, in their own size whatever its weights.
Volatility find_volatility(const Sample& sample, const VarData& data);

// Whether the residuals' volatility changes even after `data`'s weights.
bool volatility_remains(const Sample& sample, const VarData& data);

}  // namespace varcause

#endif
