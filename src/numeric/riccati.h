// The steady state of a Kalman filter.
#ifndef VARCAUSE_NUMERIC_RICCATI_H
#define VARCAUSE_NUMERIC_RICCATI_H

#include "numeric/linalg.h"

namespace varcause {

// Solves P = F (P^-1 + information)^-1 F' + noise for the `transition` F. Each doubling step stands
// for as many filter steps as all those before it (Chu, Fan and Lin 2005).
mat steady_state_covariance(mat transition, mat information, mat noise);

}  // namespace varcause

#endif
