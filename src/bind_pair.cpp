// R's entry point to the vector ARMA model.
#include "convert.h"
#include "pair/varma.h"

using namespace varcause;

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_varma(const Rcpp::List& data, const arma::mat& free, const arma::mat& guess,
                         const Rcpp::List& starts) {
  std::vector<mat> points;
  for (const SEXP start : starts) points.push_back(Rcpp::as<mat>(start));
  const VarmaFit fit = fit_varma(read_data(data), free, guess, points);
  return Rcpp::List::create(Rcpp::Named("parameters") = fit.parameters,
                            Rcpp::Named("log_likelihood") = fit.log_likelihood,
                            Rcpp::Named("converged") = fit.converged);
}
