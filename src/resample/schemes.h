// Ways of drawing new shocks from fitted residuals.
#ifndef VARCAUSE_RESAMPLE_SCHEMES_H
#define VARCAUSE_RESAMPLE_SCHEMES_H

#include <vector>

#include "numeric/linalg.h"
#include "resample/stream.h"

namespace varcause {

struct Scheme {
  // Units are whole runs of a panel, which VarSampler draws itself.
  enum class Kind { kResidual, kWild, kBlock, kUnit };
  Kind kind = Kind::kResidual;
  uword block_length = 1;
  uvec strata = {};  // by residual; it is replaced from its own spell of equal entries, if any
};

// Residuals are series x time. Whole columns are drawn, which keeps their correlation.
class ShockSampler {
 public:
  ShockSampler(mat residuals, Scheme scheme);

  // A new shock is sign * (residual - mean).
  struct Pick {
    const double* residual;
    const double* mean;
    double sign;
  };

  // Draws one shock for each element.
  void draw(Stream& stream, std::vector<Pick>& picks) const;
  uword source_of(Pick pick) const {
    return (pick.residual - residuals_.memptr()) / residuals_.n_rows;
  }

 private:
  mat residuals_;
  Scheme scheme_;
  uvec ends_;        // of the strata
  mat block_means_;  // the mean shock at each position of a block
};

}  // namespace varcause

#endif
