// R's entry points to the VAR engine.
#include "convert.h"
#include "numeric/dense.h"
#include "numeric/two_way.h"
#include "var/bias.h"
#include "var/exclusion.h"
#include "var/fit.h"
#include "var/forecast.h"
#include "var/ordering.h"
#include "var/response.h"
#include "var/selection.h"
#include "var/shrinkage.h"

using namespace varcause;
using Rcpp::List;
using Rcpp::Named;

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_var(const Rcpp::List& data) {
  const VarData sample = read_data(data);
  const VarFit fit = fit_var(sample);
  return List::create(Named("coefficients") = fit.model.coefficients,
                      Named("sigma") = fit.model.sigma, Named("unit_roots") = fit.model.unit_roots,
                      Named("residuals") = var_residuals(sample, fit.model),
                      Named("weakest_pivot") = fit.weakest_pivot,
                      Named("converged") = fit.converged);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_nested_orders(const Rcpp::List& data) {
  const NestedFits fits = fit_nested_orders(read_data(data));
  return List::create(Named("log_det") = write_vector(fits.log_det),
                      Named("weakest_pivot") = fits.weakest_pivot);
}

// [[Rcpp::export(rng = false)]]
arma::mat cpp_jackknife(const Rcpp::List& data) { return jackknife_deviations(read_data(data)); }

// [[Rcpp::export(rng = false)]]
arma::mat cpp_moment_root(const Rcpp::List& data) {
  const VarData sample = read_data(data);
  return Moments(sample).root();
}

// The least share of a regressor or a current value that those before it leave unexplained.
// [[Rcpp::export(rng = false)]]
double cpp_weakest_pivot(const Rcpp::List& data) { return fit_var(read_data(data)).weakest_pivot; }

// [[Rcpp::export(rng = false)]]
arma::mat cpp_two_way_means(arma::mat values, SEXP run, SEXP period) {
  const uvec runs = read_indices(run);
  const uvec periods = read_indices(period);
  values.each_col([&](vec& column) { column = two_way_means(column, runs, periods); });
  return values;
}

// [[Rcpp::export(rng = false)]]
arma::mat cpp_variables(const Rcpp::List& data) { return centred_variables(read_data(data)).t(); }

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_root_moduli(const Rcpp::List& model) {
  return write_vector(root_moduli(read_model(model)));
}

// [[Rcpp::export(rng = false)]]
arma::mat cpp_propagate(const Rcpp::List& model, arma::mat series) {
  const VarModel dynamics = read_model(model);
  propagate(dynamics, index_range(dynamics.order(), series.n_cols - dynamics.order()), series);
  return series;
}

// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector cpp_default_order(const Rcpp::List& model, const Rcpp::List& horizon,
                                      SEXP tie_order, int most_rounds) {
  const ShareMap shares = share_map(read_model(model), read_horizon(horizon));
  return write_indices(default_order(shares, read_indices(tie_order), most_rounds));
}

// [[Rcpp::export(rng = false)]]
arma::mat cpp_variance_shares(const Rcpp::List& model, const Rcpp::List& shocks,
                              const Rcpp::List& horizon) {
  return variance_shares(read_model(model), read_shocks(shocks), read_horizon(horizon));
}

// [[Rcpp::export(rng = false)]]
arma::mat cpp_responses(const Rcpp::List& model, const Rcpp::List& shocks, int steps) {
  const VarModel dynamics = read_model(model);
  return impulse_responses(dynamics, impact_matrices(dynamics.sigma, read_shocks(shocks)), steps);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_bootstrap_responses(const Rcpp::List& data, const Rcpp::List& shocks, int steps,
                                   SEXP cumulated, const Rcpp::List& job) {
  return write_draws(bootstrap_responses(read_data(data), read_shocks(shocks),
                                         {static_cast<uword>(steps), read_indices(cumulated)},
                                         read_resampling(job)),
                     {{"responses"}, {"explosive", 1}});
}

// `places` counts from 1.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_bootstrap_multipliers(const Rcpp::List& data, SEXP places, int steps, SEXP cumulated,
                                     const Rcpp::List& job) {
  const ResponseSpan span{static_cast<uword>(steps), read_indices(cumulated),
                          Rcpp::as<arma::umat>(places) - 1};
  return write_draws(bootstrap_responses(read_data(data), {}, span, read_resampling(job)),
                     {{"responses"}, {"explosive", 1}});
}

// [[Rcpp::export(rng = false)]]
arma::mat cpp_multipliers(const Rcpp::List& model, SEXP places, int steps) {
  return dynamic_multipliers(read_model(model), Rcpp::as<arma::umat>(places) - 1, steps);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_bootstrap_bias(const Rcpp::List& data, int batch, const Rcpp::List& job) {
  return write_draws(bootstrap_bias(read_data(data), batch, read_resampling(job)), {{"bias"}});
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_bootstrap_samples(const Rcpp::List& data, const Rcpp::List& job) {
  const VarData observed = read_data(data);
  return write_draws(bootstrap_samples(observed, fitted_process(observed, observed.free),
                                       read_resampling(job), observed.series.n_elem,
                                       [](const VarData& sample, vec& out) {
                                         out = arma::vectorise(sample.series);
                                       }),
                     {{"series"}});
}

// With `controls`, each pair has a VAR of its own.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_exclude_pairs(const Rcpp::List& data, int n_lags, const Rcpp::List& form,
                             SEXP controls, int threads) {
  const PairExclusions pairs = Rf_isNull(controls) != 0
                                   ? exclude_pairs(read_data(data), n_lags, read_covariance(form))
                                   : exclude_in_pairs(read_data(data), Rcpp::as<mat>(controls),
                                                      n_lags, read_covariance(form), threads);
  return List::create(Named("loss") = pairs.loss, Named("wald") = pairs.wald,
                      Named("restrictions") = pairs.restrictions,
                      Named("strongest_lag") = pairs.strongest_lag, Named("df") = pairs.df);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_select_coefficients(const Rcpp::List& data, int threads) {
  const SelectedLags found = select_coefficients(read_data(data), threads);
  return List::create(Named("selected") = found.selected, Named("probability") = found.probability,
                      Named("estimate") = found.estimate,
                      Named("factor_weights") = found.factor_weights);
}

// [[Rcpp::export(rng = false)]]
arma::mat cpp_select_confounders(const Rcpp::List& data, SEXP series, int threads) {
  return select_confounders(read_data(data), read_indices(series), threads);
}

// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector cpp_series_in_identities(const Rcpp::List& data, int threads) {
  return write_indices(series_in_identities(read_data(data), threads));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_forecast_errors(const Rcpp::List& data, SEXP origins, int steps,
                               const Rcpp::List& job) {
  return write_draws(forecast_errors(read_data(data), read_indices(origins), steps, read_job(job)),
                     {{"errors"}});
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_weigh_priors(const Rcpp::List& data, const arma::mat& prior_sds) {
  const ShrinkageEvidence found = weigh_priors(read_data(data), prior_sds);
  return Rcpp::List::create(Rcpp::Named("centre") = write_vector(found.centre),
                            Rcpp::Named("shock_sd") = write_vector(found.shock_sd),
                            Rcpp::Named("log_likelihood") = write_vector(found.log_likelihood));
}
