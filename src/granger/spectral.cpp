#include "granger/spectral.h"

#include <vector>

#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "numeric/riccati.h"
#include "var/response.h"
#include "var/roots.h"

namespace varcause {
namespace {

using arma::cx_double;
using arma::cx_mat;

// Some series of a VAR, seen without the others, are not a finite VAR. Their innovations come from
// the Kalman filter that tracks the others' lags (Barnett and Seth 2015), with nothing refitted.
class Marginal {
 public:
  Marginal(const VarModel& model, const uvec& seen)
      : seen_(seen), covariance_(model.sigma(seen, seen)) {
    const uword n = model.n_series();
    const uword p = model.order();
    const mat companion = companion_matrix(model);
    mat gain(n * p, seen.n_elem, arma::fill::zeros);
    gain.rows(seen) = arma::eye(seen.n_elem, seen.n_elem);
    uvec is_hidden(n, arma::fill::ones);
    is_hidden(seen).zeros();
    const uvec hidden = arma::find(arma::repmat(is_hidden, p, 1));
    if (!hidden.is_empty()) gain.rows(hidden) = filter_gain(model, companion, hidden);
    for (uword lag = 0; lag < p; ++lag) {
      const uword width = n * (p - lag);
      moving_average_.push_back(
          times(companion.submat(0, n * lag, arma::size(n, width)), gain.head_rows(width)));
    }
  }

  const mat& covariance() const { return covariance_; }

  // From these series' innovations to the series, given the whole model's transfer function.
  cx_mat transfer(const cx_mat& whole, double frequency) const {
    const uword m = seen_.n_elem;
    cx_mat polynomial(whole.n_rows, m, arma::fill::zeros);
    for (uword lag = 0; lag < moving_average_.size(); ++lag) {
      const cx_double phase = std::polar(1.0, -frequency * (lag + 1));
      for (uword i = 0; i < polynomial.n_elem; ++i)
        polynomial[i] += phase * moving_average_[lag][i];
    }
    return cx_mat(m, m, arma::fill::eye) + whole.rows(seen_) * polynomial;
  }

 private:
  mat filter_gain(const VarModel& model, const mat& companion, const uvec& hidden) {
    const mat transition = companion(hidden, hidden);
    const mat loading = companion(seen_, hidden);
    const mat shocks = arma::resize(model.sigma, arma::size(companion));
    const mat cross = shocks(hidden, seen_);
    const mat white = whitener_of(covariance_);
    const mat white_loading = times(white, loading);
    const mat white_cross = times_transposed(cross, white);
    const mat error = steady_state_covariance(
        transition - times(white_cross, white_loading), times(white_loading.t(), white_loading),
        shocks(hidden, hidden) - times_transposed(white_cross, white_cross));
    const mat spread = times_transposed(error, loading);
    covariance_ += times(loading, spread);
    const mat inverse = whitener_of(covariance_);
    return times(times_transposed(times(transition, spread) + cross, inverse), inverse);
  }

  uvec seen_;
  mat covariance_;
  std::vector<mat> moving_average_;
};

// The power that a row of a transfer function passes from shock `own` and whatever moves with it.
double intrinsic_power(const cx_mat& row, const mat& covariance, uword own) {
  cx_double total = 0;
  for (uword j = 0; j < row.n_elem; ++j) total += row[j] * covariance.at(j, own);
  return std::norm(total) / covariance.at(own, own);
}

}  // namespace

Spectra causal_spectra(const VarModel& model, const SpectralQuery& query) {
  const uword n = model.n_series();
  const uword count = query.frequencies.n_elem;
  const uvec others = arma::find(index_range(0, n) != query.cause);
  const uword effect_place = query.effect - (query.effect > query.cause ? 1 : 0);
  const Marginal pair(model, {query.cause, query.effect});
  const Marginal without_cause(model, others);
  const mat& v = pair.covariance();
  const double restricted = without_cause.covariance()(effect_place, effect_place);
  const vec time_domain{std::log(Marginal(model, {query.effect}).covariance()[0] / v(1, 1)),
                        std::log(restricted / model.sigma(query.effect, query.effect))};
  Spectra spectra{mat(count, 2), time_domain, cx_mat(count, 3), arma::cx_vec(count), mat(count, 2)};
  const mat identity(n, n, arma::fill::eye);
  const cx_mat sigma(model.sigma, 0 * identity);
  for (uword k = 0; k < count; ++k) {
    checkpoint();
    const double frequency = query.frequencies[k];
    const cx_mat whole = frequency_response(model, identity, frequency);
    const cx_mat rows = whole.rows(uvec{query.cause, query.effect});
    const cx_mat spectrum = rows * sigma * rows.t();
    spectra.total[k] = spectrum(1, 0);
    spectra.power.row(k) = arma::real(spectrum.diag()).t();

    const cx_mat h = pair.transfer(whole, frequency);
    spectra.parts(k, 0) = h(1, 0) * std::conj(h(0, 0)) * v(0, 0);
    spectra.parts(k, 1) = h(1, 1) * std::conj(h(0, 1)) * v(1, 1);
    spectra.parts(k, 2) = (h(1, 0) * std::conj(h(0, 1)) + h(1, 1) * std::conj(h(0, 0))) * v(0, 1);
    spectra.geweke(k, 0) = std::log(spectra.power(k, 1) / intrinsic_power(h.row(1), v, 1));

    const cx_mat innovations =
        complex_solve(without_cause.transfer(whole, frequency), whole.rows(others));
    spectra.geweke(k, 1) = std::log(
        restricted / intrinsic_power(innovations.row(effect_place), model.sigma, query.effect));
  }
  spectra.geweke.clamp(0, arma::datum::inf);
  spectra.time_domain.clamp(0, arma::datum::inf);
  return spectra;
}

Draws bootstrap_spectra(const VarData& data, const SpectralQuery& query,
                        const Resampling& resampling) {
  const uword width = 2 * query.frequencies.n_elem + 3;
  return bootstrap_models(data, resampling, width, [&](const VarModel& model, vec& out) {
    const Spectra spectra = causal_spectra(model, query);
    out = arma::join_cols(arma::vectorise(spectra.geweke), spectra.time_domain,
                          vec{is_stable(model) ? 0.0 : 1.0});
  });
}

}  // namespace varcause
