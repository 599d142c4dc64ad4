// R's entry points to unit roots and cointegration.
#include "convert.h"
#include "numeric/eigenvalues.h"
#include "var/cointegration.h"
#include "var/rank.h"
#include "var/roots.h"
#include "var/trends.h"

using namespace varcause;

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_rank_eigenvalues(const Rcpp::List& data, SEXP restricted) {
  const VarData sample = read_data(data);
  return write_vector(
      ErrorCorrection(sample, {0, read_indices(restricted)}, Moments(sample).root()).eigenvalues());
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_own_root_gains(const Rcpp::List& data) {
  return write_columns(own_root_gains(read_data(data)), {"forwards", "backwards"});
}

// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector cpp_stationary_series(const Rcpp::List& data, SEXP candidates, int unit_roots,
                                          double critical) {
  return write_indices(
      stationary_series(read_data(data), read_indices(candidates), unit_roots, critical));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_bootstrap_rank(const Rcpp::List& data, SEXP restricted, int rank, bool drift,
                              const Rcpp::List& job) {
  return write_draws(
      bootstrap_rank(read_data(data), read_indices(restricted), rank, drift, read_resampling(job)),
      {{"trace", 1}, {"max_eigen", 1}});
}

// [[Rcpp::export(rng = false)]]
int cpp_count_unit_roots(const Rcpp::List& model) {
  return static_cast<int>(count_unit_roots(read_model(model)));
}

// [[Rcpp::export(rng = false)]]
bool cpp_responses_converge(const Rcpp::List& model) { return is_stable(read_model(model)); }
