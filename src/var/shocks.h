// Ways of turning correlated residuals into one shock per series.
#ifndef VARCAUSE_VAR_SHOCKS_H
#define VARCAUSE_VAR_SHOCKS_H

#include "numeric/linalg.h"

namespace varcause {

struct Shocks {
  enum class Kind { kCholesky, kGeneralized, kAverage, kUnit };
  Kind kind = Kind::kCholesky;
  // Cholesky: the series from first to last. Average: the order that sampled orderings permute.
  uvec order;
  // With a known hierarchy, each effect's variance is split among its `ancestors` alone, which
  // are ordered by `level` first. [effect, cause]; empty otherwise.
  mat ancestors = {};
  uvec level = {};
  mat rotation = {};  // turns the Cholesky shocks into structural ones; empty for none
};

// Column j is the immediate effect of series j's shock. Averaged shocks have no such matrix.
mat impact_matrix(const mat& sigma, const Shocks& shocks);

// Averages over orderings are exact up to this many series, and sampled above. Each further series
// doubles the exact work; a lower limit adds sampling error.
constexpr uword kMaxExactAverage = 12;

// Column j is the flattened mean, over orderings, of b b' for series j's Cholesky impact b.
mat average_impact_moments(const mat& sigma, const uvec& order);

}  // namespace varcause

#endif
