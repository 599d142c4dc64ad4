// Diebold and Yilmaz's measures of connectedness, and their split by frequency.
#ifndef VARCAUSE_SPILLOVER_MEASURES_H
#define VARCAUSE_SPILLOVER_MEASURES_H

#include "var/bootstrap.h"
#include "var/decomposition.h"

namespace varcause {

struct SpilloverQuery {
  Shocks shocks;
  Horizon horizon;
  vec edges;    // of the bands, ascending from 0 to pi; empty for no bands
  bool tables;  // whether the tables are wanted too

  uword n_bands() const { return edges.is_empty() ? 0 : edges.n_elem - 1; }
  uword width(uword n_series) const;
};

// The total, then to, from and net by series.
vec table_spillovers(const mat& shares);

// Those; the absolute and the within measure by band, the fastest first; the table and each band's
// part of it, if wanted; and 1 if the model is unstable.
vec spillovers(const VarModel& model, const SpilloverQuery& query);

Draws bootstrap_spillovers(const VarData& data, const SpilloverQuery& query,
                           const Resampling& resampling);

}  // namespace varcause

#endif
