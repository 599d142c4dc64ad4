#include "structure/roles.h"

#include "numeric/graph.h"

namespace varcause {

vec calibrate_roles(const mat& edges, vec exogenous) {
  constexpr double kFullWeight = 1.35;
  constexpr double kGraphVote = 0.45;
  // The eighth power counts only the edges that are nearly certain.
  const double settled = (1 + arma::accu(arma::pow(edges, 8))) / (1 + arma::accu(edges));
  const double weight = kFullWeight * std::pow(settled, 3);
  const Reachability likely(arma::conv_to<mat>::from(edges > 0.5));
  for (uword i = 0; i < exogenous.n_elem; ++i) {
    const double vote = std::exp(likely.is_source(i) ? kGraphVote : -kGraphVote);
    const double in_favour = vote * std::pow(exogenous[i], weight);
    exogenous[i] = in_favour / (in_favour + std::pow(1 - exogenous[i], weight));
  }
  return exogenous;
}

}  // namespace varcause
