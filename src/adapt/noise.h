// Signs that a series is read with noise.
#ifndef VARCAUSE_ADAPT_NOISE_H
#define VARCAUSE_ADAPT_NOISE_H

#include "var/model.h"

namespace varcause {

// By series. Noise in a VAR leaves a moving average in its residuals, and so calls for later lags
// in proportions that the VAR's own coefficients fix. These are score tests in that direction.
struct NoiseSigns {
  vec z;         // standard normal without noise
  vec z_own;     // the same from the series' own later lags alone, with all others free
  vec variance;  // a first estimate; its standard error is this over `z`
  vec memory;    // the series' own first lag
  // The t statistic of the clearest link back to the series from one that it drives more clearly,
  // with the same sign. A clean effect records a noisy cause's past, and so seems to drive it.
  vec echo;
};

// `data` has the lags 1, ..., 2 q, and the VAR under test has the first q.
NoiseSigns noise_signs(const VarData& data);

}  // namespace varcause

#endif
