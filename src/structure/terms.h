// Which curves and products each equation of a chain has.
#ifndef VARCAUSE_STRUCTURE_TERMS_H
#define VARCAUSE_STRUCTURE_TERMS_H

#include "structure/problem.h"
#include "var/swept.h"

namespace varcause {

// A term is in or out as a whole. All start in, since each has passed a search.
class TermStates {
 public:
  // Their columns follow the lags and the current values in the regression.
  TermStates(const Problem& problem, SweptRegression& regression);

  // Puts an equation's terms into its regression.
  void open(uword effect);
  // Gibbs steps. `below` marks the series whose current values would close a cycle.
  void update(uword effect, const std::vector<bool>& below, Stream& stream);
  void append_regressors(uword effect, std::vector<uword>& regressors) const;
  bool acts_now(uword effect, uword cause) const { return n_current_.at(effect, cause) > 0; }

 private:
  void add(uword term);
  void remove(uword term);
  void mark(uword term, bool in);

  const Problem& problem_;
  SweptRegression& regression_;
  uvec starts_;
  std::vector<std::vector<uword>> by_effect_;
  std::vector<bool> in_;
  mat n_current_;  // [effect, cause]: the terms that are in and hold the cause's current value
};

}  // namespace varcause

#endif
