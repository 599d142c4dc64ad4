// The choice of seasons, a trend and shifts.
#ifndef VARCAUSE_ADAPT_TERMS_H
#define VARCAUSE_ADAPT_TERMS_H

#include <vector>

#include "adapt/sample.h"

namespace varcause {

// The terms that the data call for, chosen afresh whatever changes.terms holds. Enough rows are
// left for a VAR with `n_lags` lags.
std::vector<MeanTerm> choose_terms(const Sample& sample, Changes changes, bool with_shifts,
                                   uword n_lags);

}  // namespace varcause

#endif
