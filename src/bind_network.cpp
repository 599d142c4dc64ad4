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

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_find_network(const Rcpp::List& data, const Rcpp::List& plan, int threads) {
  const Network found = find_network(read_data(data), read_network_plan(plan), threads);
  return List::create(Named("strength") = found.strength, Named("size") = found.size,
                      Named("basis") = found.basis, Named("step") = found.step,
                      Named("estimate") = found.estimate,
                      Named("n_coefficients") = found.n_coefficients,
                      Named("df") = write_vector(found.df), Named("n_factors") = found.n_factors);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_resample_network(const Rcpp::List& data, const Rcpp::List& plan,
                                const Rcpp::List& job) {
  return write_draws(resample_network(read_data(data), read_network_plan(plan),
                                      Rcpp::as<uword>(job["block_length"]), read_job(job)));
}
