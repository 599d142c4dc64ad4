// Runs with their own intercepts: the sweep of their means, and the bias that it causes.
#ifndef VARCAUSE_VAR_PANEL_H
#define VARCAUSE_VAR_PANEL_H

#include <vector>

#include "var/model.h"

namespace varcause {

// Consecutive entries of VarData::rows.
struct RowSpan {
  uword first;
  uword count;
};

// One for each run that has explained rows.
std::vector<RowSpan> run_spans(const VarData& data);

// The inverse volatility of those rows.
arma::rowvec row_weights(const VarData& data, RowSpan span);

// `columns` has one column per explained row, already divided by its volatility.
void remove_run_means(const VarData& data, mat& columns);

// One run's stack_variables(), net of their means.
mat within_variables(const VarData& data, RowSpan run);

// All that some runs contribute to a fit. Being sums, they can be taken out again.
struct PanelSums {
  mat within;  // cross-products of within_variables()
  vec totals;  // of the variables, weighted
  double weight = 0;
  double free_rows = 0;
  vec overlaps;  // by distance d: how much a row's run mean holds of the shock d periods earlier

  // With the common mean put back, so that the constant stays a regressor.
  mat gram() const;
  PanelSums without(const PanelSums& part) const;
};

// Runs first, ..., end - 1.
PanelSums sum_runs(const VarData& data, const std::vector<RowSpan>& runs, uword first, uword end);

// A run's mean holds its shocks, so demeaned lags are correlated with them (Nickell 1981). That
// correlation follows from the model, so the estimate is iterated until it accounts for its own
// bias (Breitung, Kripfganz and Hayakawa 2022). `root`, the Cholesky root of sums.gram(), is
// changed so that least squares on it gives that estimate.
struct NickellCorrection {
  mat change;             // in the coefficients
  bool converged = true;  // if not, part of the bias remains
};
NickellCorrection correct_nickell_bias(const VarData& data, const PanelSums& sums, mat& root);

}  // namespace varcause

#endif
