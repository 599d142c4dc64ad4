// R's entry points to the Granger tests and the spectral measures.
#include "convert.h"
#include "granger/spectral.h"
#include "granger/statistic.h"
#include "granger/units.h"

using namespace varcause;
using Rcpp::List;
using Rcpp::Named;

namespace {

GrangerForm read_form(const List& form) {
  return {Rcpp::as<bool>(form["likelihood_ratio"]), read_covariance(form)};
}

SpectralQuery read_query(const List& query) {
  return {read_indices(query["cause"])[0], read_indices(query["effect"])[0],
          Rcpp::as<vec>(query["frequencies"])};
}

SubVar fit_whole(const List& data) {
  const VarData sample = read_data(data);
  Moments moments(sample);
  return fit_sub_var(sample, moments, index_range(0, sample.n_series()));
}

}  // namespace

// [[Rcpp::export(rng = false)]]
double cpp_granger_statistic(const Rcpp::List& data, const Rcpp::List& test,
                             const Rcpp::List& form) {
  return granger_statistic(read_data(data), read_hypothesis(test), read_form(form));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_bootstrap_granger(const Rcpp::List& data, const Rcpp::List& test,
                                 const Rcpp::List& form, const Rcpp::List& job) {
  return write_draws(bootstrap_granger(read_data(data), read_hypothesis(test), read_form(form),
                                       read_resampling(job)),
                     {{"statistic"}});
}

// Without a seed there is no noise.
// [[Rcpp::export(rng = false)]]
double cpp_modified_wald(const Rcpp::List& data, const Rcpp::List& test, int horizon, double lambda,
                         SEXP seed) {
  const bool randomize = Rf_isNull(seed) == 0;
  Stream noise(randomize ? static_cast<std::uint64_t>(Rcpp::as<double>(seed)) : 0, 0);
  return modified_wald(fit_whole(data), read_hypothesis(test), horizon, lambda,
                       randomize ? &noise : nullptr);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_multi_step(const Rcpp::List& data, const Rcpp::List& test, int horizon) {
  const MultiStep steps = multi_step_coefficients(fit_whole(data), read_hypothesis(test), horizon);
  return List::create(Named("coefficients") = write_vector(steps.coefficients),
                      Named("covariance") = steps.covariance);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_causal_spectra(const Rcpp::List& model, const Rcpp::List& query) {
  const Spectra spectra = causal_spectra(read_model(model), read_query(query));
  const arma::cx_mat cross = arma::join_rows(spectra.parts, spectra.total);
  const Rcpp::CharacterVector parts{"forward", "backward", "instantaneous", "total"};
  const Rcpp::CharacterVector measures{"unconditional", "conditional"};
  return List::create(Named("geweke") = write_columns(spectra.geweke, measures),
                      Named("time_domain") = write_columns(spectra.time_domain.t(), measures),
                      Named("real") = write_columns(arma::real(cross), parts),
                      Named("imaginary") = write_columns(arma::imag(cross), parts),
                      Named("power") = write_columns(spectra.power, {"cause", "effect"}));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_bootstrap_spectra(const Rcpp::List& data, const Rcpp::List& query,
                                 const Rcpp::List& job) {
  return write_draws(bootstrap_spectra(read_data(data), read_query(query), read_resampling(job)),
                     {{"geweke"}, {"time_domain", 2}, {"explosive", 1}});
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_unit_walds(const Rcpp::List& data) {
  return write_columns(unit_walds(read_data(data)).t(), {"statistic", "df"});
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_bootstrap_unit_walds(const Rcpp::List& data, SEXP period, const Rcpp::List& job) {
  return write_draws(bootstrap_unit_walds(read_data(data), read_indices(period), read_job(job)),
                     {{"statistic"}});
}
