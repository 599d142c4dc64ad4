// R's entry points to the causality distributions.
#include <memory>

#include "convert.h"
#include "distribution/delta.h"
#include "distribution/graphs.h"
#include "distribution/posterior.h"

using namespace varcause;
using Rcpp::List;
using Rcpp::Named;

namespace {

Tracing read_tracing(const List& tracing) {
  return {Rcpp::as<mat>(tracing["starts"]), Rcpp::as<uword>(tracing["steps"])};
}

}  // namespace

// [[Rcpp::export(rng = false)]]
arma::mat cpp_trace_shares(const arma::mat& influence, const Rcpp::List& tracing) {
  return trace_shares(influence, read_tracing(tracing));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_ordering_range(const Rcpp::List& model, const Rcpp::List& horizon,
                              const Rcpp::List& shocks, const Rcpp::List& tracing) {
  const ShareMap shares = share_map(read_model(model), read_horizon(horizon));
  const OrderingRange range =
      range_over_orderings(shares, read_shocks(shocks), read_tracing(tracing));
  return List::create(Named("lowest") = write_vector(range.lowest),
                      Named("highest") = write_vector(range.highest),
                      Named("orderings") = range.orderings, Named("exhaustive") = range.exhaustive);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_bootstrap_shares(const Rcpp::List& data, const Rcpp::List& shocks,
                                const Rcpp::List& horizon, const Rcpp::List& tracing,
                                const Rcpp::List& job) {
  return write_draws(bootstrap_shares(read_data(data), read_shocks(shocks), read_horizon(horizon),
                                      read_tracing(tracing), read_resampling(job)),
                     {{"shares"}, {"explosive", 1}});
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_bootstrap_shares_over_graphs(const Rcpp::List& data, const arma::mat& graphs,
                                            SEXP order, const Rcpp::List& horizon,
                                            const Rcpp::List& tracing, const Rcpp::List& job) {
  return write_draws(bootstrap_shares_over_graphs(read_data(data), graphs, read_indices(order),
                                                  read_horizon(horizon), read_tracing(tracing),
                                                  read_resampling(job)),
                     {{"shares"}, {"explosive", 1}});
}

// Without `data`, only the draws' lines count.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_posterior_influences(const Rcpp::List& sample, const Rcpp::List& horizon, SEXP data,
                                    const arma::vec& sizes, const Rcpp::List& job) {
  const StructuralDraws draws = read_structural(sample);
  const auto histories =
      Rf_isNull(data) != 0 ? nullptr : std::make_unique<Histories>(read_data(data), draws);
  return write_draws(
      posterior_influences(draws, read_horizon(horizon), histories.get(), sizes, read_job(job)),
      {{"omega"}, {"explosive", 1}});
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_posterior_responses(const Rcpp::List& sample, const Rcpp::List& data,
                                   const arma::vec& sizes, int steps, const Rcpp::List& job) {
  const StructuralDraws draws = read_structural(sample);
  return write_draws(
      posterior_responses(Histories(read_data(data), draws), sizes, steps, read_job(job)),
      {{"responses"}});
}

// What the mean of the draws leaves unexplained, at the average volatility.
// [[Rcpp::export(rng = false)]]
arma::mat cpp_posterior_shocks(const Rcpp::List& sample, const Rcpp::List& data) {
  const StructuralDraws draws = read_structural(sample);
  const Histories histories(read_data(data), draws);
  mat mean = draws.expand(0);
  for (uword index = 1; index < draws.draws.size(); ++index) mean += draws.expand(index);
  return histories.shocks(histories.coefficients(mean / draws.draws.size()));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_delta_errors(const Rcpp::List& data, const Rcpp::List& shocks,
                            const Rcpp::List& horizon, SEXP tracing, bool robust) {
  const DeltaQuery query{read_shocks(shocks), read_horizon(horizon).steps,
                         Rf_isNull(tracing) != 0 ? Tracing{} : read_tracing(tracing), robust};
  const DeltaErrors found = delta_errors(read_data(data), query);
  return List::create(Named("std_error") = write_vector(found.errors),
                      Named("coefficients") = found.coefficient_slopes,
                      Named("sigma") = found.sigma_slopes);
}

// [[Rcpp::export(rng = false)]]
arma::mat cpp_trace_each(const arma::mat& influences, const Rcpp::List& tracing, int threads) {
  return trace_each(influences.t(), read_tracing(tracing), threads).t();
}
