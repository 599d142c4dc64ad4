// The check for a lagged relation that is not a straight line.
#ifndef VARCAUSE_ADAPT_LINEARITY_H
#define VARCAUSE_ADAPT_LINEARITY_H

#include "var/model.h"

namespace varcause {

struct Nonlinearity {
  uword cause = 0;
  uword effect = 0;
  uword lag = 0;
  double share = 0;  // of the effect's residual variance that it explains
  double log_p = 0;  // allowing for the search over pairs and lags
};

// The clearest of those that are large enough to see in a plot; a `log_p` of 0 if none is.
Nonlinearity clearest_nonlinearity(const VarData& data);

}  // namespace varcause

#endif
