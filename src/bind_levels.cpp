// R's entry points to the tests of unit roots and cointegration.
#include "convert.h"
#include "var/cointegration.h"

using namespace varcause;

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_rank_eigenvalues(const Rcpp::List& data, SEXP restricted) {
  return write_vector(ErrorCorrection(read_data(data), read_indices(restricted)).eigenvalues());
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_bootstrap_rank(const Rcpp::List& data, SEXP restricted, int rank, bool drift,
                              const Rcpp::List& job) {
  return write_draws(
      bootstrap_rank(read_data(data), read_indices(restricted), rank, drift, read_resampling(job)));
}
