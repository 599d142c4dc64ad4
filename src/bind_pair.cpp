// R's entry points to the lags of single series and to the vector ARMA model.
#include "convert.h"
#include "pair/lags.h"
#include "pair/varma.h"

using namespace varcause;

// [[Rcpp::export(rng = false)]]
arma::mat cpp_lag_columns(const arma::vec& series, const arma::vec& segment,
                          const arma::vec& period, const arma::vec& lags) {
  return lag_columns(series, {segment, period, lags});
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_cross_correlations(const arma::vec& earlier, const arma::vec& later,
                                           const arma::vec& segment, const arma::vec& period,
                                           const arma::vec& lags) {
  return write_columns(cross_correlations(earlier, later, {segment, period, lags}),
                       {"correlation", "pairs", "rows"});
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_varma(const Rcpp::List& data, const arma::mat& free, const arma::mat& guess,
                         const Rcpp::List& starts) {
  std::vector<mat> points;
  for (const SEXP start : starts) points.push_back(Rcpp::as<mat>(start));
  const VarData sample = read_data(data);
  const VarmaFit fit = fit_varma(sample, free, guess, points);
  const mat coefficients = fit.parameters.head_cols(free.n_cols);
  return Rcpp::List::create(
      Rcpp::Named("parameters") = fit.parameters,
      Rcpp::Named("regression") = mat(coefficients.head_cols(sample.n_regressors())),
      Rcpp::Named("moving_average") =
          mat(coefficients.tail_cols(free.n_cols - sample.n_regressors())),
      Rcpp::Named("shock_root") = mat(fit.parameters.tail_cols(sample.n_series())),
      Rcpp::Named("log_likelihood") = fit.log_likelihood, Rcpp::Named("converged") = fit.converged);
}
