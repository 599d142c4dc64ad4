// R's entry points to the network of direct links.
#include "convert.h"
#include "network/links.h"

using namespace varcause;
using Rcpp::List;
using Rcpp::Named;

namespace {

NetworkPlan read_network_plan(const List& plan) {
  return {Rcpp::as<uvec>(plan["term_sizes"]), Rcpp::as<mat>(plan["allowed_now"]),
          Rcpp::as<double>(plan["least_share"])};
}

// A factor by pair, which is NA where there is no edge.
Rcpp::IntegerVector write_basis(const mat& basis) {
  Rcpp::IntegerVector codes(basis.begin(), basis.end());
  std::replace(codes.begin(), codes.end(), static_cast<int>(kNoEdge), NA_INTEGER);
  codes.attr("levels") = Rcpp::CharacterVector{"lags", "shocks", "known", "none"};
  codes.attr("class") = "factor";
  return codes;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_find_network(const Rcpp::List& data, const Rcpp::List& plan, int threads) {
  const VarData sample = read_data(data);
  const Network found = find_network(sample, read_network_plan(plan), threads);
  Rcpp::IntegerVector lag(found.step.begin(), found.step.end());
  for (int& step : lag) step = step == 0 ? 0 : static_cast<int>(sample.lags[step - 1]);
  return List::create(Named("strength") = found.strength, Named("size") = found.size,
                      Named("basis") = write_basis(found.basis), Named("lag") = lag,
                      Named("estimate") = found.estimate,
                      Named("n_coefficients") = found.n_coefficients,
                      Named("df") = write_vector(found.df), Named("n_factors") = found.n_factors);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_resample_network(const Rcpp::List& data, const Rcpp::List& plan,
                                const Rcpp::List& job) {
  return write_draws(resample_network(read_data(data), read_network_plan(plan),
                                      Rcpp::as<uword>(job["block_length"]), read_job(job)),
                     {{"edges"}});
}
