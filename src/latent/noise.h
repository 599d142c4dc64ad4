// Draws of the variances of the readings' noise.
#ifndef VARCAUSE_LATENT_NOISE_H
#define VARCAUSE_LATENT_NOISE_H

#include "latent/smoother.h"

namespace varcause {

// The standard deviation of a series' noise is half-normal, or in a model that is open, zero at a
// rate that the series share.
class NoiseSampler {
 public:
  // An `open` one weighs the series that may be noisy; any other keeps those that are.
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
