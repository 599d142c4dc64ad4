// Johansen's reduced-rank regression: a VAR's error-correction form.
#ifndef VARCAUSE_VAR_COINTEGRATION_H
#define VARCAUSE_VAR_COINTEGRATION_H

#include "var/moments.h"

namespace varcause {

// Some equations, restated as differences on short-run and long-run regressors. The short-run ones
// are the free terms, the lagged differences and the stationary series. The long-run ones are the
// other levels and the restricted terms, or the stated combinations of them.
struct CorrectionForm {
  // `moment_root` is that of all the VAR's variables, and `regressors` are those the equations
  // have.
  CorrectionForm(const VarData& data, const LongRun& long_run, const mat& moment_root,
                 const uvec& regressors, const uvec& equations);

  uword n_regressors() const { return n_short + places.n_elem; }
  // The VAR's coefficients, given what the whitened long-run regressors are to explain.
  mat coefficients(const mat& long_run_part) const;

  mat basis;  // takes the VAR's variables to the short-run, the long-run and the explained ones
  mat root;   // of their cross-products
  uword n_short = 0;
  // By long-run regressor that is no combination: its series, or the number of series plus its
  // term.
  uvec places;
  uword n_var_regressors;
};

class ErrorCorrection {
 public:
  // Without zero restrictions. The unit roots of `long_run` are not used.
  ErrorCorrection(const VarData& data, const LongRun& long_run, const mat& moment_root);

  // The squared canonical correlations of differences and long-run regressors, largest first.
  const vec& eigenvalues() const { return eigenvalues_; }
  // Entry r is twice the log-likelihood that r + 1 relations gain over r.
  vec gains() const { return -rows_ * arma::log1p(-eigenvalues_); }
  // The estimate with that many unit roots, written as a VAR in levels.
  VarModel model(uword unit_roots) const;

 private:
  uvec lags_;
  double rows_;
  uword n_;
  uword n_stationary_;
  CorrectionForm form_;
  mat directions_;  // of the whitened differences, by falling eigenvalue
  vec eigenvalues_;
};

}  // namespace varcause

#endif
