#include "var/roots.h"

#include "numeric/dense.h"
#include "numeric/eigenvalues.h"
#include "numeric/graph.h"
#include "var/sparse.h"
#include "var/trends.h"

namespace varcause {
namespace {

// A companion matrix for each set of series that all reach each other, without the lags that the
// set does not use. Their eigenvalues are the model's roots, apart from zeros.
std::vector<mat> companion_blocks(const VarModel& model) {
  const uword n = model.n_series();
  const std::vector<Coefficient> coefficients = nonzero_coefficients(model);
  mat edges(n, n, arma::fill::zeros);
  for (const Coefficient& one : coefficients) edges.at(one.effect, one.cause) = 1;
  const uvec leader = Reachability(edges).leaders();
  uvec depth(n, arma::fill::ones);
  for (const Coefficient& one : coefficients) {
    if (leader[one.effect] == leader[one.cause])
      depth[one.cause] = std::max(depth[one.cause], one.lag);
  }
  uvec sizes(n, arma::fill::zeros);
  uvec place(n);
  for (uword j = 0; j < n; ++j) {
    place[j] = sizes[leader[j]];
    sizes[leader[j]] += depth[j];
  }
  std::vector<mat> blocks;
  for (const uword size : sizes) blocks.emplace_back(size, size, arma::fill::zeros);
  for (uword j = 0; j < n; ++j) {
    for (uword state = place[j] + 1; state < place[j] + depth[j]; ++state)
      blocks[leader[j]].at(state, state - 1) = 1;
  }
  for (const Coefficient& one : coefficients) {
    if (leader[one.effect] == leader[one.cause])
      blocks[leader[one.cause]].at(place[one.effect], place[one.cause] + one.lag - 1) = one.value;
  }
  blocks.erase(std::remove_if(blocks.begin(), blocks.end(),
                              [](const mat& block) { return block.is_empty(); }),
               blocks.end());
  return blocks;
}

}  // namespace

vec root_moduli(const VarModel& model) {
  if (!model.sparse) return arma::abs(eigenvalues(companion_matrix(model)));
  vec moduli;
  for (const mat& block : companion_blocks(model))
    moduli = arma::join_cols(moduli, vec(arma::abs(eigenvalues(block))));
  return arma::resize(moduli, model.n_series() * model.order(), 1);
}

bool is_stable(const VarModel& model) {
  if (model.sparse) {
    const std::vector<mat> blocks = companion_blocks(model);
    return std::all_of(blocks.begin(), blocks.end(), powers_vanish);
  }
  mat companion = transient_companion(model);
  return !companion.is_empty() && powers_vanish(std::move(companion));
}

}  // namespace varcause
