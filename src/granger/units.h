// Granger tests in each run of a panel by itself (Dumitrescu and Hurlin 2012).
#ifndef VARCAUSE_GRANGER_UNITS_H
#define VARCAUSE_GRANGER_UNITS_H

#include "resample/parallel.h"
#include "var/model.h"

namespace varcause {

// Series 0 is the cause and series 1 the effect. One column per run with explained rows: the Wald
// statistic and the residual degrees of freedom, or NaN where the run is too short or singular.
mat unit_walds(const VarData& data);

// The sum of those statistics in samples in which the cause does not enter. All residuals of one
// `period`, by time, share a random sign, which keeps their correlation across the runs.
Draws bootstrap_unit_walds(const VarData& data, const uvec& period, const Job& job);

}  // namespace varcause

#endif
