#include "latent/noise.h"

#include <array>

#include "numeric/dense.h"
#include "var/swept.h"

namespace varcause {
namespace {

// Noise is at most half the mean squared change between readings. This share of that is its prior
// mean. A larger one asks more evidence of any noise; a smaller one understates heavy noise.
constexpr double kUsualNoise = 0.4;
// The beta prior on the share of noisy series. A larger first shape finds noise on less evidence.
constexpr std::array<double, 2> kNoisyShapes{1, 1};

// What `errors` in one series add to the whitened residuals, series x rows.
mat passed_on(const VarData& data, const VarModel& model, const mat& whitener, uword series,
              const arma::rowvec& errors) {
  const uword n_lags = data.lags.n_elem;
  mat paths(data.n_series(), n_lags + 1, arma::fill::zeros);
  mat lagged(n_lags + 1, data.rows.n_elem, arma::fill::none);
  for (uword l = 0; l < n_lags; ++l)
    paths.col(l) = -model.coefficients.col(data.regressor(l, series));
  paths.at(series, n_lags) = 1;
  for (uword k = 0; k < data.rows.n_elem; ++k) {
    const uword t = data.rows[k];
    const double size = 1 / data.volatility_at(t);
    for (uword l = 0; l < n_lags; ++l) lagged.at(l, k) = size * errors[t - data.lags[l]];
    lagged.at(n_lags, k) = size * errors[t];
  }
  return times(times(whitener, paths), lagged);
}

// The errors of a series' readings in units of their deviation, and 0 where there is none. Without
// noise nothing depends on them, so they come from their prior.
arma::rowvec standard_errors(const VarData& data, uword series, double deviation, Stream& stream) {
  arma::rowvec errors = data.readings.values.row(series) - data.series.row(series);
  const uvec unread = arma::find_nonfinite(errors);
  if (deviation > 0) {
    errors /= deviation;
  } else {
    stream.fill_normal(errors);
  }
  errors(unread).zeros();
  return errors;
}

}  // namespace

NoiseSampler::NoiseSampler(const Readings& readings, bool open)
    : series_(open ? readings.may_be_noisy : uvec(arma::find(readings.noise))),
      prior_variances_(readings.noise.n_elem),
      open_(open) {
  for (const uword series : series_) {
    const vec values = readings.values.row(series).t();
    const vec changes = arma::diff(vec(values(arma::find_finite(values))));
    prior_variances_[series] = kUsualNoise * arma::mean(arma::square(changes)) / 2;
  }
}

// The proposal is the posterior under a flat prior, so only the prior decides on it.
void NoiseSampler::draw_given_errors(const Smoother& smoother, vec& noise, Stream& stream) const {
  const vec squares = smoother.squared_errors();
  const vec& counts = smoother.n_readings();
  for (const uword series : series_) {
    if (noise[series] == 0) continue;
    const double proposed = squares[series] / (2 * stream.gamma((counts[series] - 1) / 2));
    const double log_odds = (noise[series] - proposed) / (2 * prior_variances_[series]);
    if (std::log(stream.uniform()) < log_odds) noise[series] = proposed;
  }
}

// Given the errors, a small noise variance mixes slowly and cannot reach zero. Given the
// standardised errors, their standard deviation is a regression coefficient, which can. So the two
// steps are interwoven (Yu and Meng 2011).
void NoiseSampler::update(Smoother& smoother, const VarModel& model, Stream& stream) const {
  if (series_.is_empty()) return;
  const VarData& data = smoother.data();
  vec noise = data.readings.noise;
  draw_given_errors(smoother, noise, stream);
  const mat whitener = whitener_of(model.sigma);
  mat shocks = times(whitener, smoother.residuals(model));
  for (const uword series : series_) {
    const double before = std::sqrt(noise[series]);
    const arma::rowvec errors = standard_errors(data, series, before, stream);
    const mat effect = passed_on(data, model, whitener, series, errors);
    shocks += before * effect;
    const Evidence evidence{arma::accu(arma::square(effect)), arma::accu(effect % shocks)};
    const Normal prior{0, prior_variances_[series]};
    const double others = arma::accu(noise > 0) - (before > 0 ? 1.0 : 0.0);
    const double prior_odds =
        (kNoisyShapes[0] + others) / (kNoisyShapes[1] + series_.n_elem - 1 - others);
    std::array<double, 2> log_odds{open_ ? 0 : -arma::datum::inf,
                                   std::log(prior_odds) + evidence.bayes_factor(prior).log()};
    const double precision = evidence.precision + 1 / prior.variance;
    const double after = stream.pick_by_log_weight(log_odds) == 0
                             ? 0
                             : evidence.slope / precision + stream.normal() / std::sqrt(precision);
    shocks -= after * effect;
    smoother.set_series(series, data.series.row(series) + (before - after) * errors);
    noise[series] = after * after;
  }
  smoother.set_noise(noise);
}

}  // namespace varcause
