// The search for curves and products, which serves the posterior, the tests and the doubts.
#ifndef VARCAUSE_ADAPT_SHAPES_H
#define VARCAUSE_ADAPT_SHAPES_H

#include "adapt/dictionary.h"

namespace varcause {

struct ShapePlan {
  uvec integrated;     // by series: 1 if it enters by its changes
  mat allowed;         // effects x (series at each lag, then within the period)
  double level;        // the chance that a linear system gets any term
  double least_share;  // of its equation's residual variance, that a term must explain
  uword most_terms;    // lagged ones, in one equation
  bool learns_rate;    // whether terms that are found make further ones likelier
  uword threads;
};

struct FoundTerm {
  Term term;
  Trial evidence;
};

// Forward selection in each equation: first among the lags, then within the period, where the terms
// form no cycle.
std::vector<FoundTerm> find_terms(const VarData& data, const ShapePlan& plan);

// For each effect and each group of causes in the columns of `groups`: the clearest lagged term
// that holds one of them, beside all that the other series need. It has no inputs if none is
// possible.
std::vector<FoundTerm> test_terms(const VarData& data, const ShapePlan& plan, const uvec& effects,
                                  const mat& groups);

}  // namespace varcause

#endif
