// A Markov chain over lagged links, links within the period, shared shocks and their coefficients.
#ifndef VARCAUSE_STRUCTURE_CHAIN_H
#define VARCAUSE_STRUCTURE_CHAIN_H

#include "structure/covariance.h"
#include "structure/direction.h"
#include "structure/equations.h"
#include "structure/terms.h"

namespace varcause {

// Within the period a pair is unrelated, linked one way or the other, or shares a shock. The links
// form no cycle, so the likelihood needs no Jacobian.
class JointChain {
 public:
  // A `full` chain starts with every lag in and, unless factors stand for that, with every pair
  // sharing a shock. Any other starts with none.
  JointChain(const Problem& problem, const Factors& factors, bool full, Stream& stream);

  void sweep();
  // Weighs the shapes of the shocks of the pairs that are now related. That changes the target, so
  // it belongs in the burn-in.
  void weigh_shapes();
  // Learns how far they hold. A chain must first have had time to follow them.
  void judge_shapes();

  // BIC of the current state, with the evidence of the shapes.
  double criterion() const;
  const ShockCovariance& shocks() const { return shocks_; }
  const std::optional<LatentStep>& latent() const { return latent_; }

 private:
  // What an equation has from one other series within the period.
  enum class Tie : unsigned char { kNone, kLink, kShared };
  // All that it has from that series.
  struct Side {
    Tie tie;
    Component component;
    std::vector<Component> lags;
    ShockCovariance::Equation equation;
  };

  uword link_regressor(uword cause) const { return k_ + cause; }
  uword factor_regressor(uword factor) const { return shocks_.n_given() + factor; }
  uword shared_regressor(uword other) const { return factor_regressor(loads_.n_cols) + other; }
  bool links(uword effect, uword cause) const {
    return equations_.state(effect, link_regressor(cause)) != kZero;
  }
  Component shared(uword first, uword second) const { return shared_[first * n_ + second]; }
  bool related(uword first, uword second) const {
    return shared(first, second) != kZero || links(first, second) || links(second, first);
  }
  double variance_shape() const;

  std::vector<bool> descendants(uword series);
  void mark_tie(uword effect, uword other, Tie tie, Component component);
  void add_tie(uword effect, uword other, Tie tie, Component component);
  ComponentOdds weigh_tie(uword effect, uword other, Tie tie) const;
  void open(uword effect, double variance);
  void update_tie(uword effect, uword other, bool may_link);
  void update_loadings(uword effect);
  void update_equation(uword effect);

  Side side_of(uword effect, uword other) const;
  void mark_side(uword effect, uword other, const Side* side);
  std::array<double, 3> likely_variances(uword effect, uword other);
  double grow_side(uword effect, uword other, Side& side, double likely_variance, bool retrace);
  double replace_side(uword effect, uword other, Side& old, Side& next);
  void change_tie(uword effect, uword other, Tie tie);
  void reverse_link(uword effect, uword cause);
  void move_pairs();
  void draw_latent_values();
  void learn_shared_prior();
  void learn_loading_odds();
  std::vector<double> shape_ratios() const;

  const Problem& problem_;
  Stream& stream_;
  uword n_;
  uword k_;
  ShockCovariance shocks_;
  arma::umat loads_;  // series x terms of the factors: 1 where the term is in
  vec loading_odds_;  // by term: the log prior odds of that
  SweptRegression regression_;
  Equations equations_;
  TermStates terms_;
  SharedPrior shared_prior_;
  std::vector<Component> shared_;  // by pair, both ways
  ShapeEvidence shapes_;
  std::optional<LatentStep> latent_;
  std::vector<uword> indices_;  // workspace
  std::vector<double> root_;    // workspace
};

}  // namespace varcause

#endif
