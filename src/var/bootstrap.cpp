#include "var/bootstrap.h"

#include "numeric/dense.h"
#include "var/bias.h"
#include "var/fit.h"
#include "var/response.h"
#include "var/shrinkage.h"
#include "var/sparse.h"

namespace varcause {

Process fitted_process(const VarData& data, const mat& free) {
  const VarModel model = [&] {
    if (data.sparse) return fit_sparse(data, free).model;
    Moments moments(data);
    return fit_var(data, moments, free).model;
  }();
  // Residuals are smaller than the shocks they estimate; this restores the variance in sigma.
  const mat residuals = var_residuals(data, model);
  const double df = data.is_shrunk()
                        ? arma::mean(arma::sum(arma::square(residuals), 1) / model.sigma.diag())
                        : residual_df(data, free);
  const double inflation = std::sqrt(data.rows.n_elem / df);
  return {model, residuals * inflation, inflation,
          !arma::approx_equal(free, data.free, "absdiff", 0)};
}

VarSampler::VarSampler(const VarData& data, const Process& process, const Scheme& scheme)
    : model_(process.model),
      shocks_(process.residuals, scheme),
      exogenous_part_(times(model_.coefficients.head_cols(model_.n_exogenous()), data.exogenous)),
      flip_units_(process.imposed) {
  // Seasons can bring hundreds of terms, whose products would then be most of each fit.
  const bool many_terms = 2 * data.exogenous.n_rows > data.n_regressors();
  if (many_terms && !data.is_panel() && !data.sparse) term_products_ = term_products(data);
  if (scheme.kind != Scheme::Kind::kUnit) return;
  units_ = data;
  units_.panel = {};
  unit_levels_ = var_residuals(units_, model_) - var_residuals(data, model_);
  // The residuals of an imposed model still hold what it leaves out, and a whole run would keep
  // that.
  unit_shocks_ = process.imposed ? var_residuals(data, fit_var(data).model)
                                 : mat(process.residuals / process.inflation);
  units_.panel = data.panel;
}

// Without an imposed model, a run that is rebuilt from its residuals is the observed one. With one,
// their sign is drawn too, so that it holds in the population of samples.
void VarSampler::draw_units(Stream& stream, VarData& sample) const {
  const std::vector<RowSpan> runs = run_spans(units_);
  std::vector<uword> times, rows, run_of, sources;
  std::vector<double> signs;
  for (uword drawn = 0; drawn < runs.size(); ++drawn) {
    const RowSpan run = runs[stream.below(runs.size())];
    const uword start = units_.rows[run.first] - units_.lags.back();
    for (uword i = run.first; i < run.first + run.count; ++i) {
      rows.push_back(times.size() + units_.rows[i] - start);
      sources.push_back(i);
    }
    for (uword t = start; t <= units_.rows[sources.back()]; ++t) times.push_back(t);
    run_of.resize(times.size(), drawn);
    signs.resize(rows.size(), flip_units_ ? stream.sign() : 1);
  }
  const uvec kept(times);
  sample.series = units_.series.cols(kept);
  sample.exogenous = pick_columns(units_.exogenous, kept);
  sample.volatility = units_.volatility.is_empty() ? vec() : vec(units_.volatility(kept));
  sample.rows = uvec(rows);
  sample.sources = uvec(sources);
  sample.panel.run = uvec(run_of);
  for (uword i = 0; i < rows.size(); ++i) {
    sample.series.col(rows[i]) =
        exogenous_part_.col(kept[rows[i]]) +
        sample.volatility_at(rows[i]) *
            (unit_levels_.col(sources[i]) + signs[i] * unit_shocks_.col(sources[i]));
  }
}

void VarSampler::draw_inputs(Stream& stream, VarData& sample) const {
  std::vector<ShockSampler::Pick> picks(sample.rows.n_elem);
  shocks_.draw(stream, picks);
  for (uword k = 0; k < picks.size(); ++k) {
    const uword t = sample.rows[k];
    write_input(picks[k], t, sample.volatility_at(t), sample.series.colptr(t), 1);
    if (!sample.sources.is_empty()) sample.sources[k] = shocks_.source_of(picks[k]);
  }
}

void VarSampler::draw(Stream& stream, VarData& sample) const {
  if (units_.is_panel()) {
    draw_units(stream, sample);
  } else {
    draw_inputs(stream, sample);
  }
  propagate(model_, sample.rows, sample.series);
  if (sample.is_shrunk()) sample.shrinkage.centre = own_slopes(sample);
}

VarModel VarSampler::refit(const VarData& sample) const {
  if (term_products_.is_empty()) return fit_var(sample, kReplicatePivot).model;
  Moments moments(sample, kReplicatePivot, term_products_);
  return fit_var(sample, moments, sample.free).model;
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
  return bootstrap_shocks(
      data, {}, resampling, width,
      [&](const VarModel& model, const Shocks&, vec& out) { statistic(model, out); });
}

ShockReplicates::ShockReplicates(const VarData& data, const Shocks& shocks,
                                 const Resampling& resampling)
    : shocks_(shocks), bias_(resampling.bias), sample_(data) {
  Scheme scheme = resampling.scheme;
  if (shocks.identification) {
    scheme.strata = shocks.identification->regime;
    sample_.sources = index_range(0, data.rows.n_elem);
  }
  const Process process = without_bias(fitted_process(data, data.free), bias_, data);
  sampler_ = std::make_shared<const VarSampler>(data, process, scheme);
}

// Restrictions must hold in the corrected model, but only the fitted one has proper residuals.
std::pair<VarModel, Shocks> ShockReplicates::draw(Stream& stream) {
  sampler_->draw(stream, sample_);
  const VarModel fitted = sampler_->refit(sample_);
  VarModel model = without_bias(fitted, bias_);
  const bool reads_residuals = shocks_.identification && !shocks_.identification->regime.is_empty();
  Shocks shocks = identified_again(shocks_, reads_residuals ? fitted : model, sample_, stream);
  return {std::move(model), std::move(shocks)};
}

Draws bootstrap_shocks(const VarData& data, const Shocks& shocks, const Resampling& resampling,
                       uword width, const ShockStatistic& statistic) {
  return run_tasks(resampling.job, width,
                   [&statistic, replicates = ShockReplicates(data, shocks, resampling)](
                       uword, Stream& stream, vec& out) mutable {
                     const auto [model, own] = replicates.draw(stream);
                     statistic(model, own, out);
                   });
}

Draws bootstrap_responses(const VarData& data, const Shocks& shocks, const ResponseSpan& span,
                          const Resampling& resampling) {
  const uword n = data.n_series();
  const bool outside = !span.places.is_empty();
  const uword causes = outside ? span.places.n_rows : n;
  const uword width = n * causes * span.steps;
  const uvec summed = arma::repmat(span.cumulated, causes, 1) +
                      n * arma::repelem(index_range(0, causes), span.cumulated.n_elem, 1);
  const auto respond = [&](const VarModel& model, const Shocks& own, vec& out) {
    mat responses = outside ? dynamic_multipliers(model, span.places, span.steps)
                            : impulse_responses(model, impact_matrix(model.sigma, own), span.steps);
    if (!summed.is_empty()) responses.rows(summed) = arma::cumsum(mat(responses.rows(summed)), 1);
    out.head(width) = arma::vectorise(responses);
    out[width] = is_stable(model) ? 0 : 1;
  };
  return bootstrap_shocks(data, shocks, resampling, width + 1, respond);
}

}  // namespace varcause
