// Checks for seasons, trends and shifts in the mean.
#ifndef VARCAUSE_ADAPT_MEANS_H
#define VARCAUSE_ADAPT_MEANS_H

#include <vector>

#include "adapt/sample.h"

namespace varcause {

// Each series is judged in its own autoregression. In the VAR, the other series' lags would stand
// in for a missing term, which hides the term and is the very source of false edges.
class MeanChecks {
 public:
  // `sample` must outlive this object.
  MeanChecks(const Sample& sample, const Changes& changes);

  // The evidence for one more term, given those in `changes`. A term that cannot be added has an
  // extent of 0.
  MeanTerm candidate(uword index, uword most_terms) const;
  MeanTerm best_shift() const;

  // Two slow terms that are both missing make a series look like a random walk, and then neither
  // shows by itself. Checks that assume stationarity take slow movements at face value.
  bool may_have_unit_root() const;
  void assume_stationary() { assumes_stationary_ = true; }

  uword n_rows() const { return data_.rows.n_elem; }
  uword n_terms() const { return data_.exogenous.n_rows; }

 private:
  struct Autoregression {
    uword series;
    mat basis;           // orthonormal: the own lags net of the terms, then the residual
    double persistence;  // the sum of the lag coefficients
    vec sensitivity;     // of that sum to the residual's slopes on the lags' basis
  };

  void add_autoregression(uword series);
  double unit_root_discount(double persistence, uword new_terms) const;
  double joint_log_p(double total_gain, double df_each) const;
  uvec open_positions() const;
  // `order` sorts the rows by position. The log of the share that each date leaves unexplained is
  // added to `misfit`.
  vec shift_gains(const Autoregression& own, const uvec& open, const uvec& order,
                  vec& misfit) const;

  const Sample& sample_;
  VarData data_;
  uvec shifts_;
  uword slow_terms_ = 0;
  bool assumes_stationary_ = false;
  mat term_basis_;
  double df_ = 0;
  double redundancy_ = 1;  // from 1 for uncorrelated residuals to their number for identical ones
  std::vector<Autoregression> fits_;
};

// How strongly all series together speak for a term; it ranks rival terms.
double pooled_evidence(const MeanTerm& term);

}  // namespace varcause

#endif
