#include "var/bias.h"

#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "var/fit.h"

namespace varcause {
namespace {

// The nearest bias whose removal keeps the unit roots and the zeros. The change falls on each
// cause's first lag, which leaves the bias of the differences as it is.
mat keeping_unit_roots(mat bias, const VarModel& model) {
  const uword n = model.n_series();
  const mat levels = attractor_basis(model);
  for (uword effect = 0; effect < n; ++effect) {
    const mat by_lag = arma::reshape(bias.row(effect), n, model.lags.n_elem);
    const uvec causes = arma::find(arma::any(by_lag, 1));
    mat basis;
    if (causes.is_empty() || !arma::orth(basis, mat(levels.rows(causes)), 1e-9)) continue;
    const vec excess = basis * (basis.t() * arma::sum(by_lag.rows(causes), 1));
    for (uword i = 0; i < causes.n_elem; ++i) {
      const uword first = arma::as_scalar(arma::find(by_lag.row(causes[i]), 1));
      bias(effect, first * n + causes[i]) -= excess[i];
    }
  }
  return bias;
}

}  // namespace

Draws bootstrap_bias(const VarData& data, uword batch, const Resampling& resampling) {
  const VarSampler sampler(data, fitted_process(data, data.free), resampling.scheme);
  const uword lagged = data.n_series() * data.lags.n_elem;
  const mat truth = sampler.model().coefficients.tail_cols(lagged);
  return run_tasks(resampling.job, truth.n_elem,
                   [&, sample = data](uword, Stream& stream, vec& out) mutable {
                     mat sum(arma::size(truth), arma::fill::zeros);
                     for (uword replicate = 0; replicate < batch; ++replicate) {
                       checkpoint();
                       sampler.draw(stream, sample);
                       sum += sampler.refit(sample).coefficients.tail_cols(lagged) - truth;
                     }
                     out = arma::vectorise(sum) / batch;
                   });
}

VarModel without_bias(VarModel model, const mat& measured) {
  // More steps remove more of the bias near a unit root, and each costs a test of stability.
  constexpr int kSteps = 10;
  if (measured.is_empty()) return model;
  const mat bias = model.unit_roots > 0 ? keeping_unit_roots(measured, model) : measured;
  VarModel corrected = model;
  for (int step = kSteps; step > 0; --step) {
    corrected.coefficients.tail_cols(bias.n_cols) =
        model.coefficients.tail_cols(bias.n_cols) - bias * step / kSteps;
    if (is_stable(corrected)) return corrected;
    if (step == kSteps && !is_stable(model)) break;
  }
  return model;
}

Process without_bias(Process process, const mat& bias, const VarData& data) {
  process.model = without_bias(std::move(process.model), bias);
  const uword terms = data.exogenous.n_rows;
  if (bias.is_empty() || terms == 0) return process;
  VarData residuals{mat(arma::size(data.series), arma::fill::zeros),
                    data.exogenous,
                    data.rows,
                    {},
                    data.free.is_empty() ? mat() : mat(data.free.head_cols(terms)),
                    data.volatility};
  residuals.series.cols(data.rows) = var_residuals(data, process.model);
  for (const uword t : data.rows) residuals.series.col(t) *= data.volatility_at(t);
  process.model.coefficients.head_cols(terms) += fit_var(residuals).model.coefficients;
  return process;
}

}  // namespace varcause
