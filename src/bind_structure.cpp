// R's entry points to the classification and its tests.
#include "convert.h"
#include "structure/hu.h"
#include "structure/joint.h"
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

// Means over the draws; empty if no values were drawn.
Rcpp::List write_latent(const LatentSums& sums) {
  using Rcpp::Named;
  if (sums.count == 0) return {};
  return Rcpp::List::create(Named("values") = mat(sums.values / sums.count),
                            Named("squares") = mat(sums.squares / sums.count),
                            Named("noisy") = write_vector(sums.noisy / sums.count),
                            Named("noise") = write_vector(sums.noise / sums.count));
}

std::vector<VarData> read_samples(const Rcpp::List& models) {
  std::vector<VarData> samples;
  for (const Rcpp::List data : models) samples.push_back(read_data(data));
  return samples;
}

Rcpp::List write_posterior(const JointPosterior& posterior) {
  using Rcpp::Named;
  const GraphSummary means = summarise_graphs(posterior.sample);
  return Rcpp::List::create(
      Named("sample") = write_structural(posterior.sample),
      Named("units") = write_vector(posterior.sample.units),
      Named("terms") = write_vector(means.terms), Named("strength") = posterior.strength,
      Named("edge") = means.edge, Named("trace") = means.trace, Named("shared") = means.shared,
      Named("reach") = means.reach, Named("inclusion") = means.inclusion,
      Named("coefficient") = means.coefficient, Named("exogenous") = write_vector(means.exogenous),
      Named("latent") = write_latent(posterior.latent));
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
Rcpp::List cpp_sample_posterior(const Rcpp::List& models, const Rcpp::List& plan,
                                const Rcpp::List& job) {
  const JointPlan settings{
      Rcpp::as<mat>(plan["required"]), Rcpp::as<mat>(plan["allowed_now"]),
      read_indices(plan["wandering"]), Rcpp::as<double>(plan["positive_share"]),
      Rcpp::as<uword>(plan["count"]),  Rcpp::as<uword>(plan["thinning"]),
      read_terms(plan["terms"])};
  return write_posterior(sample_joint_posterior(read_samples(models), settings, read_job(job)));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_draw_around_searches(const Rcpp::List& models, const Rcpp::List& searches,
                                    int count) {
  std::vector<SearchedGraph> graphs;
  for (const Rcpp::List found : searches) {
    graphs.push_back({Rcpp::as<mat>(found["probability"]), Rcpp::as<mat>(found["shared"]),
                      Rcpp::as<mat>(found["correlation"]), read_terms(found["terms"])});
  }
  return write_posterior(draw_around_searches(read_samples(models), graphs, count));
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
