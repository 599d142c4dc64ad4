// The bias of least squares in the lag coefficients, and its removal (Kilian 1998).
#ifndef VARCAUSE_VAR_BIAS_H
#define VARCAUSE_VAR_BIAS_H

#include "var/bootstrap.h"

namespace varcause {

// Each draw is the mean error, over `batch` replicates, of the flattened lag coefficients.
Draws bootstrap_bias(const VarData& data, uword batch, const Resampling& resampling);

// Subtracts as much of the `measured` bias, series x lagged regressors, as keeps the model stable;
// none of it if the model is unstable either way. An empty one changes nothing.
VarModel without_bias(VarModel model, const mat& measured);

// The same for a process fitted to `data`, whose terms are adjusted to keep the series' means.
Process without_bias(Process process, const mat& bias, const VarData& data);

}  // namespace varcause

#endif
