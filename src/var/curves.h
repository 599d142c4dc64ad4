// The nonlinear terms of an equation: a smooth curve in one value, or the product of two.
#ifndef VARCAUSE_VAR_CURVES_H
#define VARCAUSE_VAR_CURVES_H

#include <vector>

#include "var/model.h"

namespace varcause {

// A series at some lag, or for one with a unit root its change up to that lag. A term sees it only
// between the outer knots, so every term is bounded and a simulation cannot explode through one.
struct Input {
  uword series;
  uword slice;  // as in SparseDraw: the index of its lag, or the number of lags for lag 0
  uword lag;
  uword minus_lag;  // 0 for a level
  vec knots;
  double centre;  // the mean and standard deviation within the knots
  double spread;

  double at(const mat& values, uword t) const {
    return values.at(series, t - lag) - (minus_lag > 0 ? values.at(series, t - minus_lag) : 0);
  }
  double standard(double value) const {
    return (std::clamp(value, knots.front(), knots.back()) - centre) / spread;
  }
  // The interval that holds a value, and how far along it that lies.
  std::pair<uword, double> place(double value) const;
};

struct Term {
  uword effect;
  std::vector<Input> inputs;  // one for a curve, and two for a product
  // A curve's functions at the knots, the smoothest first. They have unit variance, and no
  // correlation with each other or with a line. A product has one column, and none of these.
  mat basis;
  double log_odds = 0;  // its prior odds, which pay for the search
  double size = 0;      // the variance of its fitted values, in the units of the data

  bool is_product() const { return inputs.size() == 2; }
  uword width() const { return is_product() ? 1 : basis.n_cols; }
  // Its columns at some times, one time per column.
  mat columns(const mat& values, const uvec& times) const;
};

using Terms = std::vector<Term>;

// Where each term's columns start among those of all, and at the end their number.
uvec term_starts(const Terms& terms);

// The data with the terms' columns after their exogenous ones, each free in its own equation alone.
VarData with_terms(const VarData& data, const Terms& terms);

// Sets the knots, centre and spread of an input from a sample of it, and returns the basis of its
// curves. Two distinct values allow no curve, and one leaves the spread at 0.
mat lay_knots(const vec& sample, Input& input);

}  // namespace varcause

#endif
