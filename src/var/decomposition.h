// Variance decompositions: the share of each series' variance that is due to each shock.
#ifndef VARCAUSE_VAR_DECOMPOSITION_H
#define VARCAUSE_VAR_DECOMPOSITION_H

#include <functional>

#include "numeric/quadrature.h"
#include "var/model.h"
#include "var/shocks.h"

namespace varcause {

// Responses of about unit size have died out once their squares sum to less than this. A larger
// value loses digits of small shares; a smaller one takes more steps. The second serves where
// far larger errors hide the last digits: in sparse models, and in the draws of a posterior.
constexpr double kNegligibleEnergy = 1e-20;
constexpr double kRoughEnergy = 1e-12;

struct Horizon {
  uword steps = 0;  // 0 is the infinite horizon, which needs responses that converge
  Band band;
  uword fallback_steps = 0;  // replaces the infinite horizon for an unstable replicate
  double negligible_energy = kNegligibleEnergy;

  Horizon given_stability(bool stable) const {
    return {steps == 0 && !stable ? fallback_steps : steps, band, fallback_steps,
            negligible_energy};
  }
};

// Past this many steps an integral over frequencies is cheaper, and barely depends on the roots. A
// larger limit wastes steps on persistent models; a smaller one integrates where a sum would do.
constexpr uword kMaxSummedSteps = 1000;

// Turns variances [effect, cause] into shares.
mat normalise_rows(mat variances);

// [effect, cause], up to a factor that is the same in every band. With unit roots that needs a
// finite horizon.
mat variance_parts(const VarModel& model, const Shocks& shocks, const Horizon& horizon);

// [effect, cause]; rows sum to 1.
mat variance_shares(const VarModel& model, const mat& impact, const Horizon& horizon);
mat variance_shares(const VarModel& model, const Shocks& shocks, const Horizon& horizon);

// For each effect, the matrix G such that b'Gb is the variance due to a shock with impact b. It
// costs n^3 numbers, and saves the responses when many definitions of the shocks are compared.
class ResponseGrams {
 public:
  ResponseGrams(const VarModel& model, const Horizon& horizon);

  mat variances(const Shocks& shocks) const;
  mat shares(const Shocks& shocks) const { return normalise_rows(variances(shocks)); }

 private:
  mat hierarchical_variances(const Shocks& shocks) const;

  mat sigma_;
  mat grams_;  // one flattened G per column
};

// The shares under any shocks: from a ResponseGrams, or afresh each time for a sparse model.
using ShareMap = std::function<mat(const Shocks&)>;
ShareMap share_map(const VarModel& model, const Horizon& horizon);

}  // namespace varcause

#endif
