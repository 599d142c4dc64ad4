// R's entry points to the VAR with hidden components.
#include "convert.h"
#include "hidden/covariance.h"
#include "hidden/estimate.h"
#include "hidden/filter.h"
#include "hidden/variational.h"

using namespace varcause;
using Rcpp::List;
using Rcpp::Named;

namespace {

HiddenPlan read_hidden_plan(const List& plan) {
  return {Rcpp::as<uword>(plan["n_hidden"]),
          Rcpp::as<uword>(plan["n_components"]),
          Rcpp::as<uword>(plan["em_iterations"]),
          Rcpp::as<uword>(plan["filter_iterations"]),
          {Rcpp::as<bool>(plan["shared_shape"]), Rcpp::as<bool>(plan["no_feedback"])}};
}

HiddenModel read_hidden_model(const List& model) {
  return {Rcpp::as<mat>(model["known"]), Rcpp::as<mat>(model["hidden"]),
          Rcpp::as<mat>(model["weights"]), Rcpp::as<mat>(model["means"]),
          Rcpp::as<mat>(model["variances"])};
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_improve_starts(const Rcpp::List& data, const Rcpp::List& plan,
                              const arma::mat& starts, const Rcpp::List& job) {
  return write_draws(
      improve_starts(HiddenData(read_data(data)), read_hidden_plan(plan), starts, read_job(job)),
      {{"parameters"}, {"objective", 1}, {"converged", 1}});
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_hidden_model(const Rcpp::List& data, const Rcpp::List& plan,
                            const arma::vec& estimate) {
  const HiddenModel model =
      read_estimate(HiddenData(read_data(data)), read_hidden_plan(plan), estimate);
  return List::create(Named("known") = model.known, Named("hidden") = model.hidden,
                      Named("weights") = model.weights, Named("means") = model.means,
                      Named("variances") = model.variances);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_variational(const Rcpp::List& data, const Rcpp::List& model, int iterations,
                           bool learn) {
  const VariationalFit fit =
      fit_variational(HiddenData(read_data(data)), read_hidden_model(model), iterations, learn);
  return List::create(Named("bounds") = fit.bounds, Named("path") = fit.path,
                      Named("variances") = fit.variances);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_hidden_filter(const Rcpp::List& data, const Rcpp::List& model, int blocks) {
  const FilterResult result =
      run_filter(HiddenData(read_data(data)), read_hidden_model(model), blocks);
  return List::create(Named("log_likelihood") = write_vector(result.log_likelihood),
                      Named("scores") = result.scores);
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_hidden_errors(const Rcpp::List& data, const Rcpp::List& plan,
                                      const Rcpp::List& model, int threads) {
  return write_vector(standard_errors(HiddenData(read_data(data)), read_hidden_model(model),
                                      read_hidden_plan(plan).restrictions, threads));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_bootstrap_hidden(const Rcpp::List& data, const Rcpp::List& plan,
                                const Rcpp::List& model, const Rcpp::List& job) {
  return write_draws(bootstrap_hidden(HiddenData(read_data(data)), read_hidden_plan(plan),
                                      read_hidden_model(model), read_job(job)),
                     {{"transition"}, {"unconverged", 1}});
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_covariance_candidates(const arma::cube& autocovariances, int n_hidden) {
  const std::vector<Candidate> candidates = covariance_candidates(autocovariances, n_hidden);
  List out(candidates.size());
  for (uword i = 0; i < candidates.size(); ++i) {
    const Candidate& candidate = candidates[i];
    out[i] = List::create(Named("B") = candidate.transition, Named("C") = candidate.loadings,
                          Named("approximate") = candidate.approximate,
                          Named("violation") = candidate.violation);
  }
  return out;
}
