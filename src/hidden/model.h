// A VAR(1) of observed and hidden series whose independent shocks are mixtures of normals.
#ifndef VARCAUSE_HIDDEN_MODEL_H
#define VARCAUSE_HIDDEN_MODEL_H

#include <vector>

#include "resample/stream.h"
#include "var/model.h"

namespace varcause {

// The prior variance of a hidden series before each unbroken segment of rows; its shocks have about
// 1. A larger one discards more of the information in a segment's first row; a smaller one is too
// tight for a persistent series.
constexpr double kInitialVariance = 10;

// One column per explained row, divided by its volatility. The mixtures' means stand in for a
// constant.
struct HiddenData {
  mat current;               // observed series
  mat known;                 // the observed series one period earlier, then any exogenous terms
  std::vector<bool> starts;  // whether a row follows a gap or begins a run
  vec shock_variance;        // of the observed series in an ordinary VAR, which sets the scale

  // `data` has lag 1 alone, and no constant among its exogenous terms.
  explicit HiddenData(const VarData& data);
  uword n_rows() const { return current.n_cols; }
};

// Rows are the observed series' equations, then the hidden ones'.
struct HiddenModel {
  mat known;    // on HiddenData::known
  mat hidden;   // on the hidden series one period earlier
  mat weights;  // equations x components
  mat means;
  mat variances;

  uword n_hidden() const { return hidden.n_cols; }
  uword n_equations() const { return hidden.n_rows; }
  uword n_observed() const { return n_equations() - n_hidden(); }
  uword n_components() const { return weights.n_cols; }
};

// Without a floor, a component could shrink onto a few rows and make the likelihood infinite.
vec variance_floors(const HiddenData& data, uword n_hidden);

// The parameters as unconstrained numbers: coefficients, log weights, means, and the logarithms of
// the variances above their floors.
vec pack(const HiddenModel& model, const vec& floors);
HiddenModel unpack(const vec& packed, HiddenModel shape, const vec& floors);

// What a simpler model gives up. With a shared shape, all shocks have one symmetric law up to their
// mean and scale. Without feedback, nothing observed drives the hidden series.
struct Restrictions {
  bool shared_shape = false;
  bool no_feedback = false;
};

// Orthonormal columns that span the values of pack() that the restrictions leave.
mat restricted_basis(const HiddenModel& shape, Restrictions restrictions);

// The same means and variances of the shocks, in one law with moderately heavy tails.
HiddenModel with_shared_shape(HiddenModel model);

// Least squares on the observed series, with random hidden dynamics and mixtures.
HiddenModel random_start(const HiddenData& data, uword n_hidden, uword n_components,
                         Stream& stream);

// New data from the model, keeping the observed first lags and the exogenous terms.
HiddenData simulate_hidden(const HiddenModel& model, HiddenData data, Stream& stream);

}  // namespace varcause

#endif
