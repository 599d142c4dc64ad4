// A sparse covariance of the structural shocks, updated one equation at a time.
#ifndef VARCAUSE_STRUCTURE_COVARIANCE_H
#define VARCAUSE_STRUCTURE_COVARIANCE_H

#include "resample/stream.h"
#include "structure/problem.h"
#include "var/factors.h"

namespace varcause {

// Given the other shocks u, one shock is a regression on z = inverse(their covariance) u, whose
// coefficients are its covariances with them, as in iterative conditional fitting. A shock that
// many series share is a latent factor, and u is net of it. A factor that the dynamics do not pass
// on makes every series' past a proxy for its own, so its estimated past is a regressor too. One
// equation's regressors are, in this order, the lags, the current values, any curves and
// products, the factors' past, the factors and z.
class ShockCovariance {
 public:
  // An equation's coefficients on those regressors, and the variance of what they leave.
  struct Equation {
    vec coefficients;
    double variance;
  };

  // Starts from least squares and a first estimate of the factors, with correlated shocks or
  // without.
  ShockCovariance(const Problem& problem, const Factors& factors, bool correlated, Stream& stream);

  // The cross-products of the regressors, for the series last given to condition_on_others().
  const mat& gram() const { return gram_; }
  // Of all regressors but z, regressor x effect.
  const mat& coefficients() const { return coefficients_; }
  const mat& covariance() const { return covariance_; }
  uword n_factors() const { return n_factors_; }
  // The regressors before the factors' past, and those from there up to z.
  uword n_given() const { return given_; }
  uword n_factor_terms() const { return width_ - given_; }
  // With the factors' part.
  mat total_covariance() const;
  // Effect x (lags, then current values), with the part that acts through the factors' past.
  mat series_coefficients() const;
  // Minus twice the log-likelihood, with the factors integrated out and up to a constant.
  double deviance() const;
  uword n_parameters() const;
  Equation equation(uword effect) const;
  double own_variance(uword effect) const { return 1 / precision_.at(effect, effect); }

  void condition_on_others(uword effect);
  // These two are for the series last conditioned on. The first sets its coefficients, and draws
  // the variance from its inverse-gamma posterior of that `shape`.
  void draw_variance(uword effect, vec coefficients, double shape, Stream& stream);
  void set_equation(uword effect, const Equation& equation);

  // Of the lags and current values. A refresh must follow.
  void set_products(const mat& products);
  // Draws the factors, and recomputes what the updates carry along so that rounding errors cannot
  // pile up.
  void refresh(Stream& stream);

 private:
  double residual_squares(uword effect, const vec& coefficients);
  void adopt(uword effect, const Equation& equation, double squares);
  mat shock_weights() const;
  void draw_factors(const mat& weights, Stream& stream);

  uword n_;
  uword k_;
  uword n_factors_;
  uword given_;
  uword observed_;  // the regressors before the factors
  uword width_;     // all regressors but z
  double rows_;
  mat gram_;
  mat past_;  // the factors' past, as combinations of the lags and current values
  mat root_;  // of the observed part, if there are factors
  mat coefficients_;
  mat covariance_;
  mat precision_;
  mat others_precision_;  // of all shocks but one, whose row and column are zero
  mat cross_;             // the cross-products of all but z with precision * shocks
  mat inner_;             // those of precision * shocks with itself
  vec products_;          // workspace
};

}  // namespace varcause

#endif
