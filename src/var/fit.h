// Estimation: least squares in each equation, or the error-correction form if there are unit roots.
#ifndef VARCAUSE_VAR_FIT_H
#define VARCAUSE_VAR_FIT_H

#include <vector>

#include "var/model.h"
#include "var/moments.h"
#include "var/roots.h"
#include "var/trends.h"

namespace varcause {

struct VarFit {
  VarModel model;
  // The smallest share of a variable's sum of squares that those before it leave unexplained.
  double weakest_pivot = 1;
  bool converged = true;  // whether a panel's bias correction did
};

// `free` replaces data.free, so that one set of moments serves several restricted models. Sparse
// data have no moments, and need the second form.
VarFit fit_var(const VarData& data, Moments& moments, const mat& free);
VarFit fit_var(const VarData& data, double min_pivot = kEstimatePivot);

// For part of a sample that was checked as a whole: throws if this part is singular.
VarModel fit_part(const VarData& data);
VarModel fit_part(const VarData& data, Moments& moments);

// Equations with the same regressors share one factorisation.
std::vector<uvec> equation_groups(const mat& free, uword n);
uvec free_regressors(const VarData& data, const mat& free, uword equation);

// Observations less the mean number of coefficients per equation: the divisor of sigma. With
// unit roots the divisor is the number of observations, as in the likelihood. A prior brings one
// observation for each lag coefficient.
double residual_df(const VarData& data, const mat& free);

// Applied to the stacked variables, these weights give the residuals.
mat residual_weights(const VarModel& model);

// series x rows, each divided by its volatility.
mat var_residuals(const VarData& data, const VarModel& model);

// Each group costs a fit; fewer leave the jackknife fewer degrees of freedom.
constexpr uword kMostJackknifeGroups = 200;
// A panel's coefficients with each run, or each group of runs, left out: one flattened column each,
// centred and scaled so that their cross-product is the jackknife's covariance.
mat jackknife_deviations(const VarData& data);

// Fits the first 1, 2, ... lags of `data` to the same rows.
struct NestedFits {
  vec log_det;  // of the residual cross-product divided by the number of rows
  double weakest_pivot = 1;
};
NestedFits fit_nested_orders(const VarData& data);

}  // namespace varcause

#endif
