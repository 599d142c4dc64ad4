// R's entry points to connectedness, and to the methods over windows.
#include "convert.h"
#include "distribution/shares.h"
#include "granger/evolving.h"
#include "spillover/measures.h"
#include "structure/posterior.h"
#include "var/exclusion.h"
#include "var/windows.h"

using namespace varcause;

namespace {

Windows read_windows(const Rcpp::List& windows) {
  return {read_indices(windows["first"]), read_indices(windows["last"])};
}

// Windows take only those identifications that draw nothing.
Shocks shocks_in(const FittedWindow& window, const Shocks& shocks) {
  Stream unused(0, 0);
  return identified_again(shocks, window.model, window.data, unused);
}

SpilloverQuery read_spillover_query(const Rcpp::List& query) {
  return {read_shocks(query["shocks"]), read_horizon(query["horizon"]),
          Rcpp::as<vec>(query["edges"]), Rcpp::as<bool>(query["tables"])};
}

EvolvingQuery read_evolving_query(const Rcpp::List& query) {
  return {read_hypothesis(query["hypothesis"]), read_windows(query["windows"]),
          Rcpp::as<bool>(query["robust"]), Rcpp::as<bool>(query["forward"]),
          Rcpp::as<bool>(query["recursive"])};
}

// Each window has a row for its estimate, and then one for each of its replicates.
Rcpp::List roll(const VarData& data, const Rcpp::List& windows, const Rcpp::List& job, Parts parts,
                const WindowStatistic& statistic) {
  uword width = 0;
  for (const Part& part : parts) width += part.size;
  parts.push_back({"replicate", 1});
  return write_draws(over_windows(data, read_windows(windows), Rcpp::as<uword>(job["replicates"]),
                                  read_resampling(job), width, statistic),
                     parts);
}

Parts table_parts(uword n) { return {{"total", 1}, {"to", n}, {"from", n}, {"net", n}}; }

Parts spillover_parts(const SpilloverQuery& query, uword n) {
  const uword cells = query.tables ? n * n : 0;
  Parts parts = table_parts(n);
  parts.insert(parts.end(), {{"absolute", query.n_bands()},
                             {"within", query.n_bands()},
                             {"table", cells},
                             {"band_tables", cells * query.n_bands()},
                             {"explosive", 1}});
  return parts;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_table_spillovers(const arma::mat& shares) {
  return write_parts(table_spillovers(shares), table_parts(shares.n_rows));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_spillovers(const Rcpp::List& model, const Rcpp::List& query) {
  const VarModel dynamics = read_model(model);
  const SpilloverQuery own = read_spillover_query(query);
  return write_parts(spillovers(dynamics, own), spillover_parts(own, dynamics.n_series()));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_bootstrap_spillovers(const Rcpp::List& data, const Rcpp::List& query,
                                    const Rcpp::List& job) {
  const VarData sample = read_data(data);
  const SpilloverQuery own = read_spillover_query(query);
  return write_draws(bootstrap_spillovers(sample, own, read_resampling(job)),
                     spillover_parts(own, sample.n_series()));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_rolling_spillovers(const Rcpp::List& data, const Rcpp::List& windows,
                                  const Rcpp::List& query, const Rcpp::List& job) {
  const VarData sample = read_data(data);
  SpilloverQuery own = read_spillover_query(query);
  return roll(sample, windows, job, spillover_parts(own, sample.n_series()),
              [own, rule = own.shocks](const FittedWindow& window, vec& out) mutable {
                own.shocks = shocks_in(window, rule);
                own.horizon.fallback_steps = window.data.series.n_cols;
                out = spillovers(window.model, own);
              });
}

// With `choose_order`, each window chooses its order of the shocks, which its replicates keep.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_rolling_shares(const Rcpp::List& data, const Rcpp::List& windows,
                              const Rcpp::List& shocks, int horizon, bool choose_order,
                              const Rcpp::List& job) {
  const VarData sample = read_data(data);
  const Shocks rule = read_shocks(shocks);
  return roll(sample, windows, job, {{"shares", sample.n_series()}, {"explosive", 1}},
              [&, own = rule](const FittedWindow& window, vec& out) mutable {
                if (!window.is_replicate || rule.identification) own = shocks_in(window, rule);
                const Horizon span{static_cast<uword>(horizon), Band{}, window.data.series.n_cols};
                out = shares_from_scratch(window.model, own, span,
                                          choose_order && !window.is_replicate);
              });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_rolling_tests(const Rcpp::List& data, const Rcpp::List& windows, int n_lags,
                             const Rcpp::List& form, const Rcpp::List& job) {
  const VarData sample = read_data(data);
  const Covariance covariance = read_covariance(form);
  const uword pairs = sample.n_series() * sample.n_series();
  return roll(sample, windows, job, {{"loss", pairs}, {"wald", pairs}},
              [n_lags, covariance](const FittedWindow& window, vec& out) {
                const PairExclusions found =
                    exclude_pairs(window.data, window.moments, n_lags,
                                  window.is_replicate ? Covariance{} : covariance);
                out = arma::vectorise(arma::join_rows(found.loss, found.wald));
              });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_rolling_graphs(const Rcpp::List& data, const Rcpp::List& windows,
                              const arma::mat& required, int sweeps, const Rcpp::List& job) {
  const uword n = required.n_rows;
  return roll(read_data(data), windows, job, {{"edge", n * n}, {"exogenous", n}},
              [&](const FittedWindow& window, vec& out) {
                const vec means = sample_graphs_here(window.data, required, sweeps);
                out = arma::join_cols(means.head(n * n), means.tail(n));
              });
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_evolving_walds(const Rcpp::List& data, const Rcpp::List& query) {
  mat sequences = evolving_walds(read_data(data), read_evolving_query(query));
  sequences.tail_cols(1) += 1;
  return write_columns(sequences, {"forward", "rolling", "recursive", "best_start"});
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_bootstrap_evolving(const Rcpp::List& data, const Rcpp::List& query,
                                  const Rcpp::List& job) {
  return write_draws(
      bootstrap_evolving(read_data(data), read_evolving_query(query), read_resampling(job)),
      {{"forward", 1}, {"rolling", 1}, {"recursive", 1}});
}
