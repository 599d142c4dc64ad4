// Schemes that identify the structural shocks of a model, and again in each of its replicates.
#ifndef VARCAUSE_VAR_IDENTIFICATION_H
#define VARCAUSE_VAR_IDENTIFICATION_H

#include "var/restrictions.h"
#include "var/shocks.h"
#include "var/signs.h"

namespace varcause {

// Only the members of its `method` are set. Each series owns one shock, which has its place.
struct Identification {
  enum class Method { kRestrictions, kSigns, kVolatility, kInstrument };
  Method method;
  ShockRestrictions restrictions = {};
  SignRestrictions signs = {};
  // By explained row: the regime of volatility, or the span before, with or after the
  // instruments. A row is resampled within its own.
  uvec regime = {};
  mat instruments = {};  // instruments x explained rows; NaN where there is no value
  uvec targets = {};     // the series whose shocks they identify
};

// The rotation of the Cholesky shocks that leaves them uncorrelated in every regime, by maximum
// likelihood. Each shock goes to the series that it moves most, and raises it.
mat volatility_rotation(const mat& sigma, const mat& residuals, const uvec& regime);

// The rotation in which only the targets' shocks are correlated with the instruments. A target does
// not respond on impact to the shocks of later ones. The other shocks are an arbitrary completion.
mat instrument_rotation(const mat& sigma, const mat& residuals, const mat& instruments,
                        const uvec& targets);

// The shocks of `model`, which was fitted to `sample`. Without an identification they do not
// change. One that reads the residuals needs the sample's `sources`.
Shocks identified_again(const Shocks& shocks, const VarModel& model, const VarData& sample,
                        Stream& stream);

}  // namespace varcause

#endif
