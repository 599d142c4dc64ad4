// Cross-products of a VAR's regressors and current values: all that least squares needs.
#ifndef VARCAUSE_VAR_MOMENTS_H
#define VARCAUSE_VAR_MOMENTS_H

#include "var/model.h"
#include "var/panel.h"

namespace varcause {

// Normal equations lose about eps / pivot, where a pivot is the share of a variable that those
// before it leave unexplained. Below these shares an orthogonal factorisation takes over. Larger
// ones cost time; smaller ones, digits. The second serves whatever is not reported as an estimate:
// replicates, and the fits on which checks decide.
constexpr double kEstimatePivot = 1e-3;
constexpr double kReplicatePivot = 1e-7;

// The variables of some times, one observation per column: regressors, then current values. Each is
// divided by its volatility, which is all that weighted least squares needs.
mat stack_variables(const VarData& data, const uvec& times);
// Those of rows[first], ...
mat stack_variables(const VarData& data, uword first, uword count);

// Adds their cross-product to the lower triangle of `gram`, except among the first `skipped`.
void add_rows(const VarData& data, uword first, uword count, mat& gram, uword skipped = 0);

// The columns `rows` of `x`, each divided by the volatility of its row.
mat weighted_columns(const VarData& data, const mat& x);

// The cross-product of the exogenous terms alone, which all bootstrap samples share.
mat term_products(const VarData& data);

// Adds the cross-product of a prior's further observations likewise.
void add_prior(const VarData& data, mat& gram);

// The variables of all rows. A panel's are net of their runs' means, with the common mean put back.
mat centred_variables(const VarData& data);

class Moments {
 public:
  // `data` must outlive this object and stay unchanged. A panel's moments are net of its runs'
  // means and of the bias that those cause, so every method that reads them is corrected. Any prior
  // is in them too, so it combines with a rank and with restrictions.
  // `known_terms`, if given, is the result of term_products().
  explicit Moments(const VarData& data, double min_pivot = kEstimatePivot,
                   const mat& known_terms = {});
  // For data without runs whose cross-product is known.
  Moments(const VarData& data, mat gram)
      : data_(data), min_pivot_(kEstimatePivot), gram_(std::move(gram)) {}
  // For variables whose cross-product is root root', whatever the rows of `data` hold.
  static Moments from_root(const VarData& data, mat root);
  // Of a part of a panel.
  Moments(const VarData& data, const PanelSums& sums);

  // All rows of stack_variables(); for a panel, changed so that least squares on them agrees with
  // these moments.
  mat variables() const;

  bool converged() const { return correction_.converged; }
  const mat& gram() const { return gram_; }
  // Lower-triangular L such that L L' is the cross-product of the chosen variables.
  mat root(const uvec& variables);
  mat root() { return root(index_range(0, gram_.n_rows)); }
  // The cross-product of the linear combinations of variables in the rows of `weights`.
  mat cross_product(const mat& weights) const;

 private:
  void add_segment(uword start, uword count, bool with_terms);
  bool refine_root();
  void set_panel_root(const PanelSums& sums, mat root);

  const VarData& data_;
  double min_pivot_;
  mat gram_;
  mat precise_root_;  // computed on first need
  NickellCorrection correction_;
};

}  // namespace varcause

#endif
