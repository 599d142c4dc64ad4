// What the shape of two series' shocks says about a link between them within the period.
#ifndef VARCAUSE_STRUCTURE_DIRECTION_H
#define VARCAUSE_STRUCTURE_DIRECTION_H

#include "numeric/linalg.h"

namespace varcause {

// Log likelihood ratios, scaled so that their exponentials average 1. They therefore bear on the
// kind of a relation, and not on whether there is one.
struct ShapeEvidence {
  double forward = 0;   // the first series acts on the second
  double backward = 0;  // the second acts on the first
  double shared = 0;
};

// Normal shocks of constant variance fit every rotation of a pair alike. Shocks that are not
// normal, or whose volatility changes by shock, are most distinct in the true one. A link is a
// rotation that leaves its cause's shock as it is, and a shared shock is any between the two links.
// `innovations` is rows x series, and the pair is taken net of the series `given`.
ShapeEvidence shape_evidence(const mat& innovations, uword first, uword second, const uvec& given);

}  // namespace varcause

#endif
