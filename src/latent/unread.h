// What no equation of a VAR says about its latent values.
#ifndef VARCAUSE_LATENT_UNREAD_H
#define VARCAUSE_LATENT_UNREAD_H

#include <vector>

#include "var/model.h"

namespace varcause {

// The normal law of a value that has no reading and lies in a row that is not explained.
struct StartPrior {
  uword cell;
  double mean;
  double variance;
};

// Net of the exogenous terms, such a value lies around its series' next reading, as far as readings
// that lie so far apart usually differ.
std::vector<StartPrior> start_priors(const VarData& data);

// Paths of the terms that a series' readings cannot see, such as the monthly seasons of a quarterly
// mean. The likelihood is flat along them, so a chain would drift.
struct UnseenTerms {
  uword series;
  mat basis;  // orthonormal rows, by time
  vec start;  // where the first guess lies along each
};

// For the series that lack most of their readings.
std::vector<UnseenTerms> unseen_terms(const VarData& data);

}  // namespace varcause

#endif
