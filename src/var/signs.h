// Rotations of the Cholesky shocks whose responses have stated signs.
#ifndef VARCAUSE_VAR_SIGNS_H
#define VARCAUSE_VAR_SIGNS_H

#include "resample/stream.h"
#include "var/model.h"

namespace varcause {

struct SignRestrictions {
  mat signs;    // [series, shock]: 1, -1, 0 for no impact, or NaN
  uvec steps;   // at which the signs hold; 0 is the impact
  uword tries;  // after which a search gives up
};

struct Rotations {
  mat accepted;  // side by side
  uword tries = 0;
};

// Draws rotations uniformly, among those that have the zeros, until `wanted` meet the signs.
Rotations draw_rotations(const VarModel& model, const SignRestrictions& restrictions, uword wanted,
                         Stream& stream);

}  // namespace varcause

#endif
