// A sparse covariance of the structural shocks, updated one equation at a time.
#ifndef VARCAUSE_STRUCTURE_COVARIANCE_H
#define VARCAUSE_STRUCTURE_COVARIANCE_H

#include "structure/problem.h"

namespace varcause {

// Given the other shocks u, one shock is a regression on z = inverse(their covariance) u, whose
// coefficients are its covariances with them (Drton, Eichler and Richardson 2009). So lags, links
// within the period and shared shocks are all regressors of one equation: in that order, the lags,
// the current values, and z.
class ShockCovariance {
 public:
  // An equation's coefficients on those regressors, and the variance of what they leave.
  struct Equation {
    vec coefficients;
    double variance;
  };

  // Starts from least squares, with correlated shocks or without.
  ShockCovariance(const Problem& problem, bool correlated);

  // The cross-products of the regressors, for the series last given to condition_on_others().
  const mat& gram() const { return gram_; }
  // Of the lags and current values, regressor x effect.
  const mat& coefficients() const { return coefficients_; }
  const mat& covariance() const { return covariance_; }
  Equation equation(uword effect) const;

  void condition_on_others(uword effect);
  // These two are for the series last conditioned on.
  double residual_squares(uword effect, const vec& coefficients) const;
  void set_equation(uword effect, const Equation& equation);

  // Recomputes what the updates carry along, so that rounding errors cannot pile up.
  void refresh();

 private:
  vec residual_products(uword effect, const vec& coefficients) const;

  uword n_;
  uword k_;
  mat gram_;
  mat coefficients_;
  mat covariance_;
  mat precision_;
  mat others_precision_;  // of all shocks but one, whose row and column are zero
  mat cross_;             // the cross-products of lags and current values with precision * shocks
  mat inner_;             // those of precision * shocks with itself
};

}  // namespace varcause

#endif
