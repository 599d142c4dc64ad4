// Draws around the graph of a search, which stand in for the chains in a large system.
#ifndef VARCAUSE_STRUCTURE_SEARCHED_H
#define VARCAUSE_STRUCTURE_SEARCHED_H

#include "structure/summary.h"

namespace varcause {

struct SearchedGraph {
  // Effects x (series at each lag, then within the period). The latter links form no cycle.
  mat probability;
  mat shared;       // by pair: the probability of a shared shock
  mat correlation;  // by pair: that of the shocks if so; no row's absolute sum reaches 1
  Terms terms;      // lagged ones, which every draw has
};

// Each coefficient is in with its own probability, and those that are in come from the posterior of
// their equation under a flat prior. There is one search for each completion of any latent values.
JointPosterior draw_around_searches(const std::vector<VarData>& samples,
                                    const std::vector<SearchedGraph>& graphs, uword count);

}  // namespace varcause

#endif
