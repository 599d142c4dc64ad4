// Two explanations of a surprising row: recording errors, or real shocks that carry over to later
// rows (the additive and innovational outliers of Tsay, Pena and Pankratz 2000).
#ifndef VARCAUSE_ADAPT_EPISODE_H
#define VARCAUSE_ADAPT_EPISODE_H

#include <vector>

#include "adapt/surprise.h"

namespace varcause {

// Costs are in units of twice the log-likelihood, with a penalty for each value that is set free.
struct Explanation {
  mat errors;            // series x rows from the surprising one: what the faulty values are off by
  uword whole_rows = 0;  // how many of those rows are faulty in every series
  double cost = 0;
};

class EpisodeJudge {
 public:
  // `explained` is by time. Both arguments must outlive this object.
  EpisodeJudge(const ReferenceModel& reference, const std::vector<bool>& explained);

  // `residuals` is by time. The errors are empty if row t itself needs none.
  Explanation as_faults(const mat& residuals, uword t) const;

  // `uncertainty` is the variance of each row's forecast from t on, relative to the usual one.
  double cost_as_shocks(const mat& residuals, uword t, const vec& uncertainty) const;

  // How many rows from t on an episode can touch.
  uword reach() const { return kLongestEpisode + reference_.model().order(); }

  // Takes errors in the values of row t out of the residuals of that row and of those after it.
  void correct(const vec& errors, uword t, mat& residuals) const;

 private:
  // In rows. A larger value explains longer faults as one, and each length is another search.
  static constexpr uword kLongestEpisode = 4;

  bool is_explained(uword t) const { return t < explained_.size() && explained_[t]; }
  mat window(const mat& residuals, uword t) const;
  mat error_precision(uword t, uword length) const;
  vec error_slopes(const mat& white, uword length) const;
  double remaining_cost(mat white, const mat& errors, uword t) const;
  Explanation free_values(const mat& precision, const vec& slopes, uword whole_rows) const;
  double row_cost(const vec& white, double discount) const;

  const ReferenceModel& reference_;
  const std::vector<bool>& explained_;
  uword n_;
  uvec lags_;         // 0, then the model's
  mat filter_;        // how an error in a value enters the residuals at each of lags_, side by side
  mat white_filter_;  // the same for whitened residuals
  mat overlap_;       // the cross-products of white_filter_
  double cell_penalty_;
  double row_penalty_;
};

}  // namespace varcause

#endif
