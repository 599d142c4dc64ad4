// The data that adaptation starts from, and the changes that it makes to their model.
#ifndef VARCAUSE_ADAPT_SAMPLE_H
#define VARCAUSE_ADAPT_SAMPLE_H

#include <vector>

#include "var/moments.h"

namespace varcause {

// A season or a trend that the model could have. Its terms enter in groups, from the first.
struct CandidateTerm {
  mat terms;   // terms x time
  uvec ends;   // the number of terms up to the end of each group
  bool whole;  // whether evidence for some groups brings in all that the rows can carry
  bool slow;   // whether a series that merely wanders could imitate it
};

struct Sample {
  mat series;     // series x time
  mat exogenous;  // the terms that the user has stated
  // By time: how many periods before a row are there without a break; 0 if it cannot be explained.
  uvec depth;
  uvec position;  // by time: the period within the row's run, from 0
  std::vector<CandidateTerm> candidates;
  Panel panel = {};  // the series of a panel come centred in each run
  // Whether the series are too many for one VAR. Each is then explained by its own lags alone.
  bool sparse = false;
  uword n_searched = 0;  // if this is one series of a sparse sample, how many there are

  bool starts_run(uword t) const { return t == 0 || position[t] <= position[t - 1]; }
};

// A change in the series' means: a candidate's terms, or a shift from some position on.
struct MeanTerm {
  static constexpr uword kShift = static_cast<uword>(-1);
  uword candidate = kShift;
  uword extent = 0;        // the candidate's number of terms, or the shift's first position
  vec log_p = {};          // by series, allowing for the search over series, groups and dates
  double joint_log_p = 0;  // of all series together

  double least_log_p() const { return std::min(log_p.min(), joint_log_p); }
  bool is_shift() const { return candidate == kShift; }
  bool operator==(const MeanTerm& other) const {
    return candidate == other.candidate && extent == other.extent;
  }
};

struct Changes {
  mat series;                   // with the values that were set aside replaced
  uvec omitted;                 // by time: 1 where a row is not explained, but serves as a lag
  uvec cuts;                    // by time: 1 where no earlier row may serve as a lag
  std::vector<MeanTerm> terms;  // no lag crosses a shift either
  vec volatility;               // by time; empty if constant
  bool singular = false;        // whether a remedy was left out for making a regression singular
};

Changes no_changes(const Sample& sample);

// The regression that the changes imply, without any term that others repeat on its rows.
VarData assemble(const Sample& sample, const Changes& changes, const uvec& lags);

}  // namespace varcause

#endif
