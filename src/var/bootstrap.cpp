#include "var/bootstrap.h"

#include "numeric/dense.h"
#include "var/bias.h"
#include "var/fit.h"
#include "var/response.h"

namespace varcause {

Process fitted_process(const VarData& data, const mat& free) {
  Moments moments(data);
  const VarModel model = fit_var(data, moments, free).model;
  // Residuals are smaller than the shocks they estimate; this restores the variance in sigma.
  const double inflation = std::sqrt(data.rows.n_elem / residual_df(data, free));
  return {model, var_residuals(data, model) * inflation};
}

VarSampler::VarSampler(const VarData& data, const Process& process, Scheme scheme)
    : model_(process.model),
      shocks_(process.residuals, scheme),
      exogenous_part_(times(model_.coefficients.head_cols(model_.n_exogenous()), data.exogenous)) {}

void VarSampler::draw_inputs(Stream& stream, VarData& sample) const {
  shocks_.draw(stream, sample.rows, sample.series);
  for (const uword t : sample.rows) {
    double* current = sample.series.colptr(t);
    const double* part = exogenous_part_.colptr(t);
    const double volatility = sample.volatility_at(t);
    for (uword i = 0; i < sample.n_series(); ++i) current[i] = volatility * current[i] + part[i];
  }
}

void VarSampler::draw(Stream& stream, VarData& sample) const {
  draw_inputs(stream, sample);
  propagate(model_, sample.rows, sample.series);
}

Draws bootstrap_samples(const VarData& data, const Process& process, const Resampling& resampling,
                        uword width, const SampleStatistic& statistic) {
  const VarSampler sampler(data, process, resampling.scheme);
  return run_tasks(resampling.job, width,
                   [&sampler, statistic, sample = data](uword, Stream& stream, vec& out) mutable {
                     sampler.draw(stream, sample);
                     statistic(sample, out);
                   });
}

Draws bootstrap_models(const VarData& data, const Resampling& resampling, uword width,
                       const ModelStatistic& statistic) {
  const Process process = without_bias(fitted_process(data, data.free), resampling.bias, data);
  return bootstrap_samples(data, process, resampling, width, [&](const VarData& sample, vec& out) {
    statistic(without_bias(fit_var(sample, kReplicatePivot).model, resampling.bias), out);
  });
}

Draws bootstrap_responses(const VarData& data, const Shocks& shocks, ResponseSpan span,
                          const Resampling& resampling) {
  const uword width = data.n_series() * data.n_series() * span.steps;
  return bootstrap_models(data, resampling, width + 1, [&](const VarModel& model, vec& out) {
    mat responses = impulse_responses(model, impact_matrix(model.sigma, shocks), span.steps);
    if (span.cumulative) responses = arma::cumsum(responses, 1);
    out.head(width) = arma::vectorise(responses);
    out[width] = is_stable(model) ? 0 : 1;
  });
}

}  // namespace varcause
