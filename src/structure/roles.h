// How sure a series' role is.
#ifndef VARCAUSE_STRUCTURE_ROLES_H
#define VARCAUSE_STRUCTURE_ROLES_H

#include "numeric/linalg.h"

namespace varcause {

// The probability that each series is exogenous, from the share of sampled graphs in which it is
// and from the probabilities of the edges, [effect, cause].
//
// The prior scatters edges at random, whereas real systems have chains and cycles. Where effects
// are weak, the sampled shares repeat that prior more than they report the data. So their odds
// count only as far as the edges are certain, and the graph of the likely edges gets a small vote
// of its own. The weights are set by simulation.
vec calibrate_roles(const mat& edges, vec exogenous);

// What follows from edges that are each present with their own probability, independently.
struct GraphDraws {
  mat reach;      // [effect, cause]: the probability of a path
  vec exogenous;  // by series: that nothing enters its class
  mat graphs;     // the first few drawn, one flattened graph per column
};

GraphDraws draw_independent_graphs(const mat& probability, uword count, uword n_kept);

}  // namespace varcause

#endif
