// Draws of the latent values of a VAR with all its links: multiple imputation.
#ifndef VARCAUSE_LATENT_COMPLETIONS_H
#define VARCAUSE_LATENT_COMPLETIONS_H

#include "resample/stream.h"
#include "var/model.h"

namespace varcause {

// The series, with one draw of their latent values under the estimated model.
mat draw_completion(const VarData& data, Stream& stream);

// Draws that include the uncertainty of the model, one per column.
struct Completions {
  uvec cells;        // places in VarData::series
  mat values;        // at those places
  mat coefficients;  // flattened: the fit that each completed sample gets
  vec variances;     // of the shocks, as the mean of those fits
};

// Draws of the latent values and of the model take turns (Tanner and Wong 1987), `thinning` times
// for each draw that is kept. A sparse model's coefficients are only fitted again.
Completions draw_completions(const VarData& data, uword count, uword thinning, Stream& stream);

}  // namespace varcause

#endif
