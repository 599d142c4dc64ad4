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

SpilloverQuery read_spillover_query(const Rcpp::List& query) {
  return {read_shocks(query["shocks"]), read_horizon(query["horizon"]),
          Rcpp::as<vec>(query["edges"]), Rcpp::as<bool>(query["tables"])};
}

EvolvingQuery read_evolving_query(const Rcpp::List& query) {
  return {read_hypothesis(query["hypothesis"]), read_windows(query["windows"]),
          Rcpp::as<bool>(query["robust"]), Rcpp::as<bool>(query["forward"]),
          Rcpp::as<bool>(query["recursive"])};
}

Rcpp::List roll(const VarData& data, const Rcpp::List& windows, const Rcpp::List& job, uword width,
                const WindowStatistic& statistic) {
  const WindowBands bands{Rcpp::as<uword>(job["replicates"]), Rcpp::as<double>(job["level"])};
  return write_draws(
      over_windows(data, read_windows(windows), bands, read_resampling(job), width, statistic));
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_table_spillovers(const arma::mat& shares) {
  return write_vector(table_spillovers(shares));
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_spillovers(const Rcpp::List& model, const Rcpp::List& query) {
  return write_vector(spillovers(read_model(model), read_spillover_query(query)));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_bootstrap_spillovers(const Rcpp::List& data, const Rcpp::List& query,
                                    const Rcpp::List& job) {
  return write_draws(
      bootstrap_spillovers(read_data(data), read_spillover_query(query), read_resampling(job)));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_rolling_spillovers(const Rcpp::List& data, const Rcpp::List& windows,
                                  const Rcpp::List& query, const Rcpp::List& job) {
  const VarData sample = read_data(data);
  SpilloverQuery own = read_spillover_query(query);
  return roll(sample, windows, job, own.width(sample.n_series()),
              [own](const FittedWindow& window, vec& out) mutable {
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
  return roll(sample, windows, job, sample.n_series() + 1,
              [&, own = rule](const FittedWindow& window, vec& out) mutable {
                if (!window.is_replicate) own = rule;
                const Horizon span{static_cast<uword>(horizon), Band{}, window.data.series.n_cols};
                out = shares_from_scratch(window.model, own, span,
                                          choose_order && !window.is_replicate);
              });
}

// Each draw is the pairs' losses, then their Wald statistics.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_rolling_tests(const Rcpp::List& data, const Rcpp::List& windows, int n_lags,
                             const Rcpp::List& form, const Rcpp::List& job) {
  const VarData sample = read_data(data);
  const Covariance covariance = read_covariance(form);
  return roll(sample, windows, job, 2 * sample.n_series() * sample.n_series(),
              [n_lags, covariance](const FittedWindow& window, vec& out) {
                const PairExclusions pairs =
                    exclude_pairs(window.data, window.moments, n_lags,
                                  window.is_replicate ? Covariance{} : covariance);
                out = arma::vectorise(arma::join_rows(pairs.loss, pairs.wald));
              });
}

// Each draw is the edges' probabilities, then the series' probabilities of being exogenous.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_rolling_graphs(const Rcpp::List& data, const Rcpp::List& windows,
                              const arma::mat& required, int sweeps, const Rcpp::List& job) {
  const uword n = required.n_rows;
  return roll(read_data(data), windows, job, n * n + n, [&](const FittedWindow& window, vec& out) {
    const vec means = sample_graphs_here(window.data, required, sweeps);
    out = arma::join_cols(means.head(n * n), means.tail(n));
  });
}

// [[Rcpp::export(rng = false)]]
arma::mat cpp_evolving_walds(const Rcpp::List& data, const Rcpp::List& query) {
  mat sequences = evolving_walds(read_data(data), read_evolving_query(query));
  sequences.col(3) += 1;
  return sequences;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_bootstrap_evolving(const Rcpp::List& data, const Rcpp::List& query,
                                  const Rcpp::List& job) {
  return write_draws(
      bootstrap_evolving(read_data(data), read_evolving_query(query), read_resampling(job)));
}
