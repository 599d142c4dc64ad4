// Quasi-Newton maximisation. R's optim() would do, but workers may not call R.
#ifndef VARCAUSE_NUMERIC_MAXIMISE_H
#define VARCAUSE_NUMERIC_MAXIMISE_H

#include <functional>

#include "numeric/linalg.h"

namespace varcause {

// Returns the value, and writes the gradient unless it is null.
using Objective = std::function<double(const vec& point, vec* gradient)>;

struct Maximum {
  vec point;
  double value;
  bool converged;
};

// BFGS from `inverse_curvature`. It has converged when the next step's predicted gain is below
// `tolerance`.
Maximum maximise(const Objective& objective, vec start, mat inverse_curvature, uword iterations,
                 double tolerance);

}  // namespace varcause

#endif
