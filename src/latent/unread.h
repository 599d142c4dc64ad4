// Priors and constraints for the latent values that the equations of a VAR do not identify.
#ifndef VARCAUSE_LATENT_UNREAD_H
#define VARCAUSE_LATENT_UNREAD_H

#include <vector>

#include "var/model.h"

namespace varcause {

// A normal prior on one latent value.
struct ValuePrior {
  uword cell;
  double mean;
  double variance;
};

// For the values without a reading in the rows that are not explained. Net of the exogenous terms,
// each lies around its series' next reading, as far as readings that lie so far apart usually do.
std::vector<ValuePrior> start_priors(const VarData& data);

// Aggregates do not identify a series' variance within their periods. These priors expect no more
// of it than white noise would have, and together have the weight of a few rows.
std::vector<ValuePrior> swing_priors(const VarData& data);

// Paths of the terms that a series' readings cannot see, such as the monthly seasons of a quarterly
// mean. The likelihood is flat along them, so a chain would drift.
struct UnseenTerms {
  uword series;
  mat basis;  // orthonormal rows, by time
  vec start;  // where straight lines between the readings lie along each
};

// For the series that lack most of their readings.
std::vector<UnseenTerms> unseen_terms(const VarData& data);

}  // namespace varcause

#endif
