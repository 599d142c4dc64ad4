// Standard errors of influences and shares without resampling: the delta method.
#ifndef VARCAUSE_DISTRIBUTION_DELTA_H
#define VARCAUSE_DISTRIBUTION_DELTA_H

#include "distribution/shares.h"

namespace varcause {

struct DeltaQuery {
  Shocks shocks;    // Cholesky or generalised
  uword steps;      // 0 for the infinite horizon of a stable model
  Tracing tracing;  // without starts, the influence matrix itself
  bool robust;      // whether the coefficients' covariance is HC3
};

// One entry, or column, for each flattened quantity.
struct DeltaErrors {
  vec errors;
  mat coefficient_slopes;  // its derivatives in the flattened lag coefficients
  mat sigma_slopes;        // and in the covariance, symmetric
};

// For least squares in each equation. The error of the covariance comes from the residuals' fourth
// moments, so it holds under heavy tails.
DeltaErrors delta_errors(const VarData& data, const DeltaQuery& query);

}  // namespace varcause

#endif
