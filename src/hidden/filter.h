// The likelihood by a Gaussian-sum filter: each step updates the hidden series under every
// combination of mixture components, then collapses the result to one normal by its moments.
#ifndef VARCAUSE_HIDDEN_FILTER_H
#define VARCAUSE_HIDDEN_FILTER_H

#include "hidden/model.h"

namespace varcause {

// Each further hidden series multiplies the branches and needs its own compiled filter. Models with
// more cannot be filtered.
constexpr uword kMaxFilteredHidden = 4;

struct FilterResult {
  vec log_likelihood;  // of each row given those before it
  // The gradient for pack()'s parameters, split over blocks of rows: parameters x blocks.
  mat scores;
};

// `blocks` is 0 for no gradient.
FilterResult run_filter(const HiddenData& data, const HiddenModel& model, uword blocks);

}  // namespace varcause

#endif
