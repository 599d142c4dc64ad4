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
  Normal slab(Component component, uword c) const { return prior_.slab(component, scale_of(c)); }
  bool is_candidate(uword effect, uword c) const {
    return c % n_ != effect && problem_.allowed.at(c, effect) != 0;
  }

  // Puts the equation's own lags and the coefficients that are in into the empty regression, and
  // returns their log Bayes factor.
  double open(uword effect);
  // These two change the state; the second changes the open regression too.
  void mark(uword effect, uword c, Component next);
  void set_state(uword effect, uword c, Component next);
  // Writes the log posterior odds, against zero, of the three other components.
  void weigh(uword effect, uword c, double* log_odds) const;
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

  Normal correction_prior(Correction speed) const;
  void learn_correction_odds();
  Scale scale_of(uword c) const {
    if (c >= k_) return kSamePeriod;
    return c < n_ && problem_.integrated[c] != 0 ? kLevel : kOrdinary;
  }
  uword own_lag(uword c) const { return c / n_ - problem_.integrated[c % n_]; }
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
  EdgePrior prior_;
  OwnLagPrior own_prior_;
  std::vector<Component> states_;        // regressor x effect
  std::vector<Correction> corrections_;  // by series that may have a unit root
  std::array<double, kCorrections> log_correction_odds_;
  uword sweeps_ = 0;
  mat lags_in_;
  std::vector<double> weights_;
};

}  // namespace varcause

#endif
