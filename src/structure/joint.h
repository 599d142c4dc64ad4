// The posterior over lagged links, links within the period, shared shocks and coefficients.
#ifndef VARCAUSE_STRUCTURE_JOINT_H
#define VARCAUSE_STRUCTURE_JOINT_H

#include "resample/parallel.h"
#include "structure/latent.h"
#include "var/structural.h"

namespace varcause {

struct JointPlan {
  mat required;     // [effect, cause]
  mat allowed_now;  // [effect, cause]
  uvec wandering;   // see make_problem()
  double positive_share;
  uword count;     // of draws
  uword thinning;  // sweeps per draw
  Terms terms;
};

struct JointPosterior {
  StructuralDraws sample;
  mat strength;  // [effect, cause]: the mean size of the link, which is 0 in a draw without it
  LatentSums latent = {};  // if the chains drew latent values
};

// Runs one chain for each task of the job. The draws take turns among the chains, and pairs of
// chains among the `models`, which differ only in their terms.
JointPosterior sample_joint_posterior(const std::vector<VarData>& models, const JointPlan& plan,
                                      const Job& job);

// What a search has found, where the series are too many for the chains.
struct SearchedGraph {
  mat probability;  // effects x (series at each lag, then within the period); those links form no
                    // cycle
  mat shared;       // by pair: the probability of a shared shock
  mat correlation;  // by pair: that of the shocks if so; no row's absolute sum reaches 1
  Terms terms;      // lagged ones, which every draw has
};

// Each coefficient is in with its own probability, and those that are in come from the posterior of
// their equation under a flat prior. There is one search for each completion of any latent values,
// and the draws take turns among them.
JointPosterior draw_around_searches(const std::vector<VarData>& samples,
                                    const std::vector<SearchedGraph>& graphs, uword count);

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
