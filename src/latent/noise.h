// Draws of the variances of the readings' noise.
#ifndef VARCAUSE_LATENT_NOISE_H
#define VARCAUSE_LATENT_NOISE_H

#include "latent/smoother.h"

namespace varcause {

// The standard deviation of a series' noise has a half-normal prior. In an `open` sampler it may
// also be zero, with a probability that is common to the series.
class NoiseSampler {
 public:
  // An `open` one samples which of the candidates are noisy; otherwise that set is fixed.
  NoiseSampler(const Readings& readings, bool open);

  // The smoother must hold a draw under `model`, and goes on to hold one with the new noise.
  void update(Smoother& smoother, const VarModel& model, Stream& stream) const;

 private:
  void draw_given_errors(const Smoother& smoother, vec& noise, Stream& stream) const;

  uvec series_;
  vec prior_variances_;  // by series: of the standard deviation
  bool open_;
};

}  // namespace varcause

#endif
