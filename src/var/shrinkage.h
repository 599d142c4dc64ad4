// How well priors of different strengths explain the data (Giannone, Lenza and Primiceri 2015).
#ifndef VARCAUSE_VAR_SHRINKAGE_H
#define VARCAUSE_VAR_SHRINKAGE_H

#include "var/model.h"

namespace varcause {

struct ShrinkageEvidence {
  vec centre;    // by series: the coefficient of its own first-order autoregression, at most 1
  vec shock_sd;  // by series: the size of that model's shocks
  vec log_likelihood;  // by prior: the marginal one, up to a constant
};

// That centre for other data. A bootstrap must find it again, or it would count as known.
vec own_slopes(const VarData& data);

// Each column of `prior_sds` is one prior: by lag, the standard deviation of a coefficient when
// every series is in units of its shock. Zero leaves a lag out. Restrictions are ignored.
ShrinkageEvidence weigh_priors(const VarData& data, const mat& prior_sds);

}  // namespace varcause

#endif
