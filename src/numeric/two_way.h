// Least-squares means by run and by period.
#ifndef VARCAUSE_NUMERIC_TWO_WAY_H
#define VARCAUSE_NUMERIC_TWO_WAY_H

#include "numeric/linalg.h"

namespace varcause {

// By row, the least-squares sum of a mean for its run and one for its period, ignoring NaN values.
// Conjugate gradients converge even where runs barely overlap, as alternating sweeps do not.
vec two_way_means(const vec& values, const uvec& run, const uvec& period);

}  // namespace varcause

#endif
