// Pools draws of the joint posterior, and summarises their graphs.
#ifndef VARCAUSE_STRUCTURE_SUMMARY_H
#define VARCAUSE_STRUCTURE_SUMMARY_H

#include "structure/latent.h"
#include "var/structural.h"

namespace varcause {

struct JointPosterior {
  StructuralDraws sample;
  mat strength;  // [effect, cause]: the mean size of the link, which is 0 in a draw without it
  LatentSums latent = {};  // if the chains drew latent values
};

// The first `count` draws, taken from the parts in turn.
JointPosterior pool_draws(std::vector<JointPosterior> parts, uword count);

// Means over the draws, [effect, cause]. A coefficient counts only where its pair is an edge.
struct GraphSummary {
  mat edge;
  mat trace;
  mat shared;  // a shared shock or factor, and no link within the period
  mat reach;
  mat inclusion;    // the lags side by side, then the same period
  mat coefficient;  // likewise, with zero where it is out
  vec terms;        // whether each is in
  vec exogenous;    // by series: whether nothing enters its class
};

GraphSummary summarise_graphs(const StructuralDraws& sample);

}  // namespace varcause

#endif
