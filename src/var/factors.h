// The common factors of many shocks, and the covariance that leans on them.
#ifndef VARCAUSE_VAR_FACTORS_H
#define VARCAUSE_VAR_FACTORS_H

#include "numeric/linalg.h"

namespace varcause {

// Among fewer series than this for each, a factor cannot be told from direct links. A larger value,
// or a lower cap, leaves factors to show as links; the reverse absorbs links and takes longer.
constexpr uword kSeriesPerFactor = 6;
constexpr uword kMostFactors = 8;

inline uword most_factors(uword n_series) {
  return std::min<uword>(n_series / kSeriesPerFactor, kMostFactors);
}

struct Factors {
  mat loadings;  // series x factors: principal axes of the correlations, times their length
  mat weights;   // series x factors: applied to the shocks, these give factors of unit variance
};

// The principal components of `shocks`, series x rows, that stand clear of noise and load on many
// series. A few series that move together are linked, and are no factor.
// From `fewest_series` on, one factor is always looked for.
Factors common_factors(const mat& shocks, uword fewest_series = kSeriesPerFactor);

// The correlations are pulled towards those that the factors imply, as far as the rest of them
// looks like noise (Ledoit and Wolf 2003). The result is positive definite however few the rows.
mat shrunken_covariance(const mat& shocks, double df);

}  // namespace varcause

#endif
