// R's entry points to VARLiNGAM.
#include "convert.h"
#include "lingam/estimate.h"

using namespace varcause;
using Rcpp::List;
using Rcpp::Named;

namespace {

LingamSettings read_settings(const List& settings) {
  return {Rcpp::as<bool>(settings["ica"]), Rcpp::as<double>(settings["penalty"]),
          Rcpp::as<mat>(settings["forbidden"]), Rcpp::as<mat>(settings["required"])};
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_lingam(const Rcpp::List& data, const Rcpp::List& settings, int threads) {
  const Lingam fit = estimate_lingam(read_data(data), read_settings(settings), threads);
  return List::create(
      Named("order") = write_indices(fit.order.series), Named("converged") = fit.order.converged,
      Named("coefficients") = fit.coefficients, Named("statistics") = fit.statistics);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_bootstrap_lingam(const Rcpp::List& data, const Rcpp::List& settings,
                                const Rcpp::List& job) {
  const VarData sample = read_data(data);
  return write_draws(
      bootstrap_lingam(sample, read_settings(settings), read_resampling(job)),
      {{"coefficients"}, {"place", sample.n_series()}, {"explosive", 1}, {"unconverged", 1}});
}

// One set of flattened coefficients per column in, one set of flattened effects per column out.
// [[Rcpp::export(rng = false)]]
arma::mat cpp_total_effects(const arma::mat& coefficients, const arma::uvec& lags, int n,
                            int steps) {
  return run_parts(coefficients.n_cols, 1, n * n * steps, [&](uword i, vec& out) {
    out = arma::vectorise(
        total_effects(arma::reshape(coefficients.col(i), n, coefficients.n_rows / n), lags, steps));
  });
}
