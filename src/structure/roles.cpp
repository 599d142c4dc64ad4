#include "structure/roles.h"

#include "numeric/graph.h"
#include "numeric/interrupt.h"
#include "resample/stream.h"

namespace varcause {

vec calibrate_roles(const mat& edges, vec exogenous) {
  // The weight of the sampled log odds when all edges are certain, and the log odds that the likely
  // graph adds. Larger values make the roles overconfident; smaller ones leave them near one half.
  constexpr double kFullWeight = 1.35;
  constexpr double kGraphVote = 0.45;
  // The first power counts only the edges that are nearly certain; the second sets how fast the
  // weight falls with their share. Higher ones discard more of the sampled odds; lower ones repeat
  // more of the prior.
  constexpr int kEdgePower = 8;
  constexpr int kCertaintyPower = 3;
  const double certainty = (1 + arma::accu(arma::pow(edges, kEdgePower))) / (1 + arma::accu(edges));
  const double weight = kFullWeight * std::pow(certainty, kCertaintyPower);
  const Reachability likely(arma::conv_to<mat>::from(edges > 0.5));
  for (uword i = 0; i < exogenous.n_elem; ++i) {
    const double vote = std::exp(likely.is_source(i) ? kGraphVote : -kGraphVote);
    const double in_favour = vote * std::pow(exogenous[i], weight);
    exogenous[i] = in_favour / (in_favour + std::pow(1 - exogenous[i], weight));
  }
  return exogenous;
}

GraphDraws draw_independent_graphs(const mat& probability, uword count, uword n_kept) {
  const uword n = probability.n_rows;
  GraphDraws draws{mat(n, n, arma::fill::zeros), vec(n, arma::fill::zeros), mat(n * n, n_kept)};
  for (uword draw = 0; draw < count; ++draw) {
    checkpoint();
    Stream stream(1, draw);
    mat edges = probability;
    for (double& edge : edges) edge = stream.uniform() < edge ? 1 : 0;
    if (draw < n_kept) draws.graphs.col(draw) = arma::vectorise(edges);
    const Reachability reach(edges);
    draws.reach += reach.as_matrix();
    for (uword i = 0; i < n; ++i) draws.exogenous[i] += reach.is_source(i) ? 1 : 0;
  }
  draws.reach /= count;
  draws.exogenous /= count;
  return draws;
}

}  // namespace varcause
