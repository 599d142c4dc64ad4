// Statistics for the number of unit roots, and their bootstrap.
#ifndef VARCAUSE_VAR_RANK_H
#define VARCAUSE_VAR_RANK_H

#include "var/bootstrap.h"

namespace varcause {

// Each series' likelihood ratio against a unit root in its own autoregression of at least three
// lags: a form of the augmented Dickey-Fuller statistic. The columns are for time running forwards
// and backwards; 0 where that cannot be fitted.
mat own_root_gains(const VarData& data);

// Each draw is the trace and the maximum-eigenvalue statistic of `rank`, in a sample from the model
// of that rank (Cavaliere, Rahbek and Taylor 2012). With `drift`, the first term is a constant that
// may make the series drift.
Draws bootstrap_rank(const VarData& data, const uvec& restricted, uword rank, bool drift,
                     const Resampling& resampling);

// Those of the `candidates` that can be held stationary in the model with that many unit roots.
// They are tried from the likeliest on, and each may raise the deviance by at most `critical`.
uvec stationary_series(const VarData& data, const uvec& candidates, uword unit_roots,
                       double critical);

}  // namespace varcause

#endif
