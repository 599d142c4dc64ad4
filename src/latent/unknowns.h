// Which values of a sample are latent, and which rows of its VAR they enter.
#ifndef VARCAUSE_LATENT_UNKNOWNS_H
#define VARCAUSE_LATENT_UNKNOWNS_H

#include <vector>

#include "var/model.h"

namespace varcause {

// The weights of a mean over `span` periods. With a span `before` it, those of the change from that
// span's mean level to this one's, as a mean of the periods' changes (Mariano and Murasawa 2003).
vec aggregation_weights(uword span, uword before);

// One latent value among the variables of one row.
struct Appearance {
  uword unknown;
  uword variable;  // among the lags and current values, without the exogenous terms
};

// A value is latent if it has no reading of its own, or if its series has noise. The values are
// numbered by time, so those that share a row or an aggregate lie within a band.
struct Unknowns {
  explicit Unknowns(const VarData& data);

  uword count() const { return cells.n_elem; }

  uvec cells;      // places in VarData::series, ascending
  arma::umat at;   // series x time: the number of each latent value
  uvec touched;    // the explained times that hold any; in a panel, all
  uvec untouched;  // the other explained times
  // Row `touched[r]` has the appearances from `starts[r]` up to `starts[r + 1]`, by rising number.
  std::vector<Appearance> appearances;
  std::vector<std::size_t> starts;
  uword bandwidth = 1;
};

}  // namespace varcause

#endif
