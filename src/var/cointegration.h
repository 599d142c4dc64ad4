// Johansen's reduced-rank regression: a VAR's error-correction form.
#ifndef VARCAUSE_VAR_COINTEGRATION_H
#define VARCAUSE_VAR_COINTEGRATION_H

#include "var/bootstrap.h"
#include "var/moments.h"

namespace varcause {

class ErrorCorrection {
 public:
  // The lags of `data` must be 1, ..., p. The terms `restricted` enter only through the long-run
  // relations.
  ErrorCorrection(const VarData& data, const uvec& restricted, double min_pivot = kEstimatePivot);

  // The squared canonical correlations of differences and levels, largest first.
  const vec& eigenvalues() const { return eigenvalues_; }
  // Entry r is twice the log-likelihood that rank r + 1 gains over rank r.
  vec gains() const { return -rows_ * arma::log1p(-eigenvalues_); }
  // The estimate of that rank, written as a VAR in levels.
  VarModel model(uword rank) const;

 private:
  uvec lags_;
  double rows_;
  uword n_;
  uword n_short_;   // short-run regressors: the other terms and the lagged differences
  mat basis_;       // takes the VAR's variables to those, the long-run ones and the differences
  mat root_;        // of their cross-products
  mat directions_;  // of the whitened differences, by falling eigenvalue
  vec eigenvalues_;
};

// Each draw is the trace and the maximum-eigenvalue statistic of `rank`, in a sample from the model
// of that rank (Cavaliere, Rahbek and Taylor 2012). With `drift`, the first term is a constant that
// may make the series drift.
Draws bootstrap_rank(const VarData& data, const uvec& restricted, uword rank, bool drift,
                     const Resampling& resampling);

}  // namespace varcause

#endif
