// R's entry points to the methods over rolling windows.
#include "convert.h"
#include "distribution/shares.h"
#include "structure/posterior.h"
#include "var/exclusion.h"
#include "var/windows.h"

using namespace varcause;

namespace {

Rcpp::List roll(const VarData& data, const Rcpp::List& windows, const Rcpp::List& job, uword width,
                const WindowStatistic& statistic) {
  const Windows spans{read_indices(windows["first"]), read_indices(windows["last"])};
  return write_draws(over_windows(data, spans, read_job(job), width, statistic));
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_rolling_shares(const Rcpp::List& data, const Rcpp::List& windows,
                              const Rcpp::List& shocks, int horizon, bool choose_order,
                              const Rcpp::List& job) {
  const VarData sample = read_data(data);
  const Shocks rule = read_shocks(shocks);
  return roll(sample, windows, job, sample.n_series() + 1,
              [&](const VarData& window, const VarModel& fitted, vec& out) {
                out = shares_from_scratch(
                    fitted, rule, {static_cast<uword>(horizon), Band{}, window.series.n_cols},
                    choose_order);
              });
}

// Each draw is the pairs' losses, then their Wald statistics.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_rolling_tests(const Rcpp::List& data, const Rcpp::List& windows, int n_lags,
                             const Rcpp::List& form, const Rcpp::List& job) {
  const VarData sample = read_data(data);
  const Covariance covariance = read_covariance(form);
  return roll(sample, windows, job, 2 * sample.n_series() * sample.n_series(),
              [n_lags, covariance](const VarData& window, const VarModel&, vec& out) {
                const PairExclusions pairs = exclude_pairs(window, n_lags, covariance);
                out = arma::vectorise(arma::join_rows(pairs.loss, pairs.wald));
              });
}

// Each draw is the edges' probabilities, then the series' probabilities of being exogenous.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_rolling_graphs(const Rcpp::List& data, const Rcpp::List& windows,
                              const arma::mat& required, int sweeps, const Rcpp::List& job) {
  const uword n = required.n_rows;
  return roll(read_data(data), windows, job, n * n + n,
              [&](const VarData& window, const VarModel&, vec& out) {
                const vec means = sample_graphs_here(window, required, sweeps);
                out = arma::join_cols(means.head(n * n), means.tail(n));
              });
}
