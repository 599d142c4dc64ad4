// Which coefficients of each equation are in, and the moves that change that.
#ifndef VARCAUSE_STRUCTURE_EQUATIONS_H
#define VARCAUSE_STRUCTURE_EQUATIONS_H

#include "structure/prior.h"
#include "structure/problem.h"

namespace varcause {

// One equation is open at a time, in the regression that is given to the constructor. Its first
// regressors are those of the problem.
class Equations {
 public:
  Equations(const Problem& problem, SweptRegression& regression, Stream& stream);

  // [effect, cause]: how many coefficients are not zero.
  const mat& lags_in() const { return lags_in_; }
  Component state(uword effect, uword c) const { return states_[effect * width_ + c]; }
  Normal slab(Component component, uword c) const {
    return prior_.sizes(columns_[c].scale).slab(component);
  }
  bool is_candidate(uword effect, uword c) const {
    return columns_[c].cause != effect && problem_.allowed.at(c, effect) != 0;
  }

  // Puts the equation's own lags and the coefficients that are in into the empty regression.
  void open(uword effect);
  // These two change the state; the second changes the open regression too.
  void mark(uword effect, uword c, Component next);
  void set_state(uword effect, uword c, Component next);
  // The posterior odds of a coefficient of the open equation.
  ComponentOdds weigh(uword effect, uword c) const;
  // Gibbs steps for each lag of the open equation.
  void update_lags(uword effect);
  // The same for two neighbouring lags at once. A smooth cause often acts through its change, which
  // neither lag shows alone.
  void update_lag_pairs(uword effect);
  // Learns the priors from all coefficients, regressor x effect.
  void end_sweep(const mat& coefficients);

 private:
  // How a series that may have a unit root returns to its own level.
  enum Correction : unsigned char { kRandomWalk, kFast, kSlow, kCorrections };
  // What a regressor is. Looking that up spares the innermost loops a division.
  struct Column {
    uword cause;
    uword lag;  // its index; the current values come last
    Scale scale;
  };

  Normal correction_prior(Correction speed) const;
  void learn_correction_odds();
  uword own_lag(uword c) const { return columns_[c].lag - problem_.integrated[columns_[c].cause]; }
  Context context_of(uword effect, uword c) const;
  void weigh_own_level(uword effect);
  void relocate(uword effect);
  GraphTally tally(const mat& coefficients) const;

  const Problem& problem_;
  SweptRegression& regression_;
  Stream& stream_;
  uword n_;
  uword k_;
  uword width_;  // the lags, and any current values
  std::vector<Column> columns_;
  EdgePrior prior_;
  OwnLagPrior own_prior_;
  std::vector<Component> states_;        // regressor x effect
  std::vector<Correction> corrections_;  // by series that may have a unit root
  std::array<double, kCorrections> log_correction_odds_;
  uword sweeps_ = 0;
  mat lags_in_;
  // Workspace of relocate().
  std::vector<uword> choices_;
  OddsList choice_odds_;
};

}  // namespace varcause

#endif
