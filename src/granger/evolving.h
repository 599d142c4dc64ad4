// Wald statistics of one hypothesis over many windows (Shi, Phillips and Hurn 2018).
#ifndef VARCAUSE_GRANGER_EVOLVING_H
#define VARCAUSE_GRANGER_EVOLVING_H

#include "var/wald.h"
#include "var/windows.h"

namespace varcause {

struct EvolvingQuery {
  Hypothesis hypothesis;
  Windows windows;  // the rolling ones
  bool robust;      // White's covariance in place of the textbook one
  // The sequences that are wanted beside the rolling one.
  bool forward;
  bool recursive;
};

// One row per window's end. The columns are the statistic from the first start; that of the rolling
// window; the largest over all starts up to that window's; and the window whose start gives it.
// Those that are not wanted mean nothing.
mat evolving_walds(const VarData& data, const EvolvingQuery& query);

// Each draw is the peaks of the three sequences, in a sample drawn under the null.
Draws bootstrap_evolving(const VarData& data, const EvolvingQuery& query,
                         const Resampling& resampling);

}  // namespace varcause

#endif
