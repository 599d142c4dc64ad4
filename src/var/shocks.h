// Ways of turning correlated residuals into one shock per series.
#ifndef VARCAUSE_VAR_SHOCKS_H
#define VARCAUSE_VAR_SHOCKS_H

#include <memory>

#include "numeric/linalg.h"

namespace varcause {

struct Identification;

struct Shocks {
  enum class Kind { kCholesky, kGeneralized, kAverage, kUnit };
  Kind kind = Kind::kCholesky;
  // Cholesky: the series from first to last. Average: the order that sampled orderings permute.
  uvec order;
  // With a known hierarchy, each effect's variance is split among its `ancestors` alone, which
  // are ordered by `level` first. [effect, cause]; empty otherwise.
  mat ancestors = {};
  uvec level = {};
  // Turns the Cholesky shocks into structural ones; empty for none. Where only a set is identified
  // there are many, side by side, and the first stands for them where one is needed.
  mat rotation = {};
  std::shared_ptr<const Identification> identification = {};  // finds a replicate's own rotation
};

// Column j is the immediate effect of series j's shock. Averaged shocks have no such matrix.
mat impact_matrix(const mat& sigma, const Shocks& shocks);

// The same under every rotation, side by side.
mat impact_matrices(const mat& sigma, const Shocks& shocks);
// Adds up square matrices that lie side by side.
mat sum_over_rotations(const mat& values);

}  // namespace varcause

#endif
