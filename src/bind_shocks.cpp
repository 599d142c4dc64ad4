// R's entry points to identified shocks, and to what they did.
#include "convert.h"
#include "numeric/dense.h"
#include "shocks/discovery.h"
#include "shocks/history.h"
#include "shocks/projection.h"
#include "shocks/table.h"
#include "var/fit.h"

using namespace varcause;
using Rcpp::List;
using Rcpp::Named;

namespace {

TableQuery read_table_query(const List& query) {
  return {Rcpp::as<uvec>(query["horizons"]), read_indices(query["cumulated"]),
          Rcpp::as<uword>(query["fallback"])};
}

HistoryQuery read_history_query(const List& query) {
  return {read_indices(query["places"]), read_indices(query["periods"]),
          read_indices(query["rows"]), Rcpp::as<mat>(query["parts"])};
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_solve_restrictions(const Rcpp::List& model, const Rcpp::List& scheme) {
  const RestrictedShocks found =
      solve_restrictions(read_model(model), read_identification(scheme).restrictions);
  return List::create(Named("a") = found.structure.a, Named("b") = found.structure.b,
                      Named("impact") = found.impact, Named("misfit") = found.misfit,
                      Named("n_parameters") = found.n_parameters,
                      Named("loose") = write_indices(found.loose),
                      Named("is_unique") = found.is_unique);
}

// [[Rcpp::export(rng = false)]]
arma::mat cpp_lasting_effects(const Rcpp::List& model) {
  return lasting_effects(read_model(model));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_draw_rotations(const Rcpp::List& model, const Rcpp::List& scheme, int wanted,
                              double seed) {
  Stream stream(static_cast<std::uint64_t>(seed), 0);
  const Rotations found =
      draw_rotations(read_model(model), read_identification(scheme).signs, wanted, stream);
  return List::create(Named("accepted") = found.accepted, Named("tries") = found.tries);
}

// [[Rcpp::export(rng = false)]]
arma::mat cpp_rotation_from_residuals(const arma::mat& sigma, const arma::mat& residuals,
                                      const Rcpp::List& scheme) {
  const Identification own = read_identification(scheme);
  return own.method == Identification::Method::kVolatility
             ? volatility_rotation(sigma, residuals, own.regime)
             : instrument_rotation(sigma, residuals, own.instruments, own.targets);
}

// One row of flattened shares for each rotation.
// [[Rcpp::export(rng = false)]]
arma::mat cpp_shares_by_rotation(const Rcpp::List& model, const Rcpp::List& shocks,
                                 const Rcpp::List& horizon) {
  const VarModel dynamics = read_model(model);
  const uword n = dynamics.n_series();
  const mat impacts = impact_matrices(dynamics.sigma, read_shocks(shocks));
  const uword count = impacts.n_cols / n;
  const mat shares = variance_shares(dynamics, impacts, read_horizon(horizon)) * count;
  return arma::reshape(shares, n * n, count).t();
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_variance_table(const Rcpp::List& model, const Rcpp::List& shocks,
                              const Rcpp::List& query) {
  return write_parts(
      variance_table(read_model(model), read_shocks(shocks), read_table_query(query)),
      {{"shares"}, {"explosive", 1}});
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_bootstrap_table(const Rcpp::List& data, const Rcpp::List& shocks,
                               const Rcpp::List& query, const Rcpp::List& job) {
  const VarData sample = read_data(data);
  const TableQuery own = read_table_query(query);
  const uword width = sample.n_series() * sample.n_series() * own.horizons.n_elem + 1;
  return write_draws(bootstrap_shocks(sample, read_shocks(shocks), read_resampling(job), width,
                                      [&](const VarModel& model, const Shocks& found, vec& out) {
                                        out = variance_table(model, found, own);
                                      }),
                     {{"shares"}, {"explosive", 1}});
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_contributions(const Rcpp::List& model, const Rcpp::List& shocks,
                                      const arma::mat& residuals, const Rcpp::List& query) {
  return write_vector(
      contributions(read_model(model), read_shocks(shocks), residuals, read_history_query(query)));
}

// Each replicate's model reads the shocks from the observed data.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_bootstrap_contributions(const Rcpp::List& data, const Rcpp::List& shocks,
                                       const Rcpp::List& query, const Rcpp::List& job) {
  const VarData sample = read_data(data);
  const HistoryQuery own = read_history_query(query);
  VarData observed = sample;
  observed.rows = own.rows;
  observed.volatility.reset();
  const uword width = sample.series.n_elem * own.parts.n_cols;
  return write_draws(bootstrap_shocks(sample, read_shocks(shocks), read_resampling(job), width,
                                      [&](const VarModel& model, const Shocks& found, vec& out) {
                                        out = contributions(model, found,
                                                            var_residuals(observed, model), own);
                                      }),
                     {{"contributions"}});
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_local_projections(const Rcpp::List& data, const Rcpp::List& query, int threads) {
  const ProjectionQuery own{Rcpp::as<uword>(query["steps"]), read_indices(query["cumulated"]),
                            Rcpp::as<uvec>(query["reach"]),  read_indices(query["moved"]),
                            Rcpp::as<mat>(query["impact"]),  Rcpp::as<mat>(query["instruments"])};
  const Projections found = local_projections(read_data(data), own, threads);
  return List::create(Named("slopes") = found.slopes, Named("errors") = found.errors);
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_discovery_shares(const Rcpp::List& model, const arma::vec& scale) {
  return write_vector(discovery_shares(read_model(model), scale));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_bootstrap_discovery(const Rcpp::List& data, const arma::vec& scale,
                                   const Rcpp::List& job) {
  return write_draws(bootstrap_models(read_data(data), read_resampling(job), 4 * scale.n_elem,
                                      [&](const VarModel& model, vec& out) {
                                        out = discovery_shares(model, scale);
                                      }),
                     {{"shares"}});
}
