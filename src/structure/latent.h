// The step of a graph's chain that draws the latent values again.
#ifndef VARCAUSE_STRUCTURE_LATENT_H
#define VARCAUSE_STRUCTURE_LATENT_H

#include "latent/noise.h"

namespace varcause {

// Sums over draws, in the units of the data.
struct LatentSums {
  mat values;  // series x time
  mat squares;
  vec noisy;  // by series: the draws with noise enough to matter, and the sum of its variance there
  vec noise;
  double count = 0;

  void add(const LatentSums& other);
};

class LatentStep {
 public:
  // The chain sees each series divided by its entry in `units`. `restate` turns the lags and
  // current values of the data into the chain's variables.
  LatentStep(const VarData& data, vec units, mat restate);

  // Whether this sweep should draw. Few latent values hardly move the model, and are drawn seldom.
  bool is_due() { return ++sweeps_ % spacing_ == 0; }
  // Draws the exogenous terms' coefficients, the latent values and their noise, given the lags and
  // covariance of the chain's VAR in levels. Returns its variables' cross-products, net of the
  // terms.
  mat draw(const mat& lagged, const mat& sigma, Stream& stream);

  // Of the readings, under the model of the last draw.
  double log_likelihood() const { return log_likelihood_; }
  uword n_noisy() const { return arma::accu(smoother_.data().readings.noise > 0); }
  void add_to(LatentSums& sums) const;

 private:
  void read_products();

  Smoother smoother_;
  NoiseSampler noise_;
  vec units_;
  mat restate_;
  mat terms_whitener_;  // the inverse root of the terms' cross-products
  mat explained_;       // terms x variables: the series' coordinates in the span of the terms
  mat net_products_;
  vec shock_variances_;
  double log_likelihood_ = 0;
  uword spacing_;
  uword sweeps_ = 0;
};

}  // namespace varcause

#endif
