// What each equation loses without each series' lags, all from one fit.
#ifndef VARCAUSE_VAR_EXCLUSION_H
#define VARCAUSE_VAR_EXCLUSION_H

#include "var/sandwich.h"

namespace varcause {

// All [effect, cause].
struct PairExclusions {
  mat loss;           // the relative rise in the effect's residual sum of squares
  mat wald;           // the Wald statistic
  mat restrictions;   // the number of coefficients removed
  mat strongest_lag;  // the lag with the largest t statistic; 0 if there is none
  mat df;             // of the effect's residuals
};

// Only the first `n_lags` lags are removed.
PairExclusions exclude_pairs(const VarData& data, uword n_lags, Covariance covariance);
PairExclusions exclude_pairs(const VarData& data, Moments& moments, uword n_lags,
                             Covariance covariance);

// The same from the VAR of each pair alone. Column j of `controls` marks, among the series at the
// tested lags, those that join the terms whenever series j is in the pair; it may have no rows.
// A pair whose regression is singular gets no restrictions.
PairExclusions exclude_in_pairs(const VarData& data, const mat& controls, uword n_lags,
                                Covariance covariance, uword threads);

}  // namespace varcause

#endif
