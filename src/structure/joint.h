// The posterior over lagged links, links within the period, shared shocks and coefficients.
#ifndef VARCAUSE_STRUCTURE_JOINT_H
#define VARCAUSE_STRUCTURE_JOINT_H

#include <map>
#include <memory>

#include "resample/parallel.h"
#include "structure/chain.h"
#include "structure/summary.h"

namespace varcause {

struct JointPlan {
  mat required;     // [effect, cause]
  mat allowed_now;  // [effect, cause]
  uvec wandering;   // see make_problem()
  double positive_share;
  uword count;  // of draws from each chain
  Terms terms;
};

// Markov chains that can be continued. Pairs of them take turns among the `models`, which differ
// only in their terms.
class Chains {
 public:
  Chains(const std::vector<VarData>& models, JointPlan plan);

  // Runs one chain for each task of the job, and returns its draws of the last round. `thinnings`
  // has the sweeps per draw of every round so far. A chain goes on from the rounds that it has run,
  // and one that is new repeats them, with the same result. Unless it is to `keep` its state, a
  // chain frees its memory as soon as it ends.
  std::vector<JointPosterior> run(const uvec& thinnings, const Job& job, bool keep);

 private:
  struct State {
    std::unique_ptr<Stream> stream;
    std::unique_ptr<JointChain> chain;
    uword rounds = 0;
  };

  JointPosterior run_round(JointChain& chain, const Problem& problem, uword thinning) const;

  JointPlan plan_;
  uvec lags_;
  std::vector<Problem> problems_;
  std::vector<Factors> factors_;
  std::map<uword, State> states_;  // by task
};

}  // namespace varcause

#endif
