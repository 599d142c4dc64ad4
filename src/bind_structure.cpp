// R's entry points to the classification and its tests.
#include "convert.h"
#include "structure/hu.h"
#include "structure/posterior.h"
#include "structure/roles.h"
#include "structure/tests.h"

using namespace varcause;

namespace {

Link read_link(const Rcpp::List& link) {
  return {read_indices(link["cause"])[0], read_indices(link["effect"])[0],
          read_indices(link["order"])};
}

Parts posterior_parts(const VarData& data) {
  const uword pairs = data.n_series() * data.n_series();
  return {{"edge", pairs},
          {"reach", pairs},
          {"inclusion", pairs * data.lags.n_elem},
          {"coefficient", pairs * data.lags.n_elem},
          {"exogenous", data.n_series()}};
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_sample_graphs(const Rcpp::List& data, const arma::mat& required, int sweeps,
                             int n_kept, const Rcpp::List& job) {
  const VarData sample = read_data(data);
  Parts parts = posterior_parts(sample);
  parts.push_back({"graphs"});
  return write_draws(sample_graphs(sample, required, sweeps, n_kept, read_job(job)), parts);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_draw_graphs(const arma::mat& probability, int count, int n_kept) {
  const GraphDraws draws = draw_independent_graphs(probability, count, n_kept);
  return Rcpp::List::create(Rcpp::Named("reach") = draws.reach,
                            Rcpp::Named("exogenous") = write_vector(draws.exogenous),
                            Rcpp::Named("graphs") = draws.graphs);
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_calibrate_roles(const arma::mat& edges, const arma::vec& exogenous) {
  return write_vector(calibrate_roles(edges, exogenous));
}

// [[Rcpp::export(rng = false)]]
arma::mat cpp_classify_by_shares(const Rcpp::List& data, const arma::mat& required, double cutoff,
                                 int horizon, const Rcpp::List& job) {
  return classify_by_shares(read_data(data), {cutoff, static_cast<uword>(horizon), required},
                            read_job(job));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_bootstrap_outside_share(const Rcpp::List& data, SEXP order, int block,
                                       const Rcpp::List& horizon, const Rcpp::List& job) {
  return write_draws(bootstrap_outside_share(read_data(data), read_indices(order), block,
                                             read_horizon(horizon), read_resampling(job)),
                     {{"statistic"}});
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_link_shares(const Rcpp::List& model, const Rcpp::List& link,
                                    const Rcpp::List& horizon) {
  const mat shares =
      shares_with_and_without(read_model(model), read_link(link), read_horizon(horizon));
  return write_columns(shares.t(), {"with", "without"});
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_bootstrap_link_shares(const Rcpp::List& data, const Rcpp::List& link,
                                     const Rcpp::List& horizon, const Rcpp::List& job) {
  return write_draws(bootstrap_link_shares(read_data(data), read_link(link), read_horizon(horizon),
                                           read_resampling(job)),
                     {{"shares"}});
}
