// What finally becomes of the values that the search for outliers suspects.
#ifndef VARCAUSE_ADAPT_VERDICTS_H
#define VARCAUSE_ADAPT_VERDICTS_H

#include "adapt/outliers.h"

namespace varcause {

// The search replaces all that it suspects. This takes that back except for lone values that the
// later rows show to be faults, so that no real shock is overwritten.
void keep_real_shocks(const Sample& sample, std::vector<Outlier>& found, Changes& changes);

// Omits its rows, and lets no lag reach them.
void leave_out(const Outlier& episode, Changes& changes);

}  // namespace varcause

#endif
