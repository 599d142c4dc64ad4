// VARLiNGAM: the VAR, the order of its residuals, and the pruned structural coefficients.
#ifndef VARCAUSE_LINGAM_ESTIMATE_H
#define VARCAUSE_LINGAM_ESTIMATE_H

#include "lingam/order.h"
#include "var/bootstrap.h"

namespace varcause {

// Structural matrices are effects x (all series at lag 0, then at each of the model's lags).
struct LingamSettings {
  bool ica;
  double penalty;  // what a coefficient must add to twice the log-likelihood; 0 keeps them all
  mat forbidden;
  mat required;
};

struct Lingam {
  CausalOrder order;
  mat coefficients;
  mat statistics;  // squared t: in the final equation, or when the coefficient was dropped
};

Lingam estimate_lingam(const VarData& data, const LingamSettings& settings, uword threads);

// Each draw is the flattened coefficients, each series' place in the order, 1 if unstable, and 1 if
// the order did not converge.
Draws bootstrap_lingam(const VarData& data, const LingamSettings& settings,
                       const Resampling& resampling);

// The responses to a unit change in each structural shock, one flattened step per column.
mat total_effects(const mat& coefficients, const uvec& lags, uword steps);

}  // namespace varcause

#endif
