#include "var/cointegration.h"

#include "numeric/dense.h"
#include "var/fit.h"

namespace varcause {
namespace {

mat error_correction_basis(const VarData& data, const uvec& restricted) {
  const uword n = data.n_series();
  const uword k = data.n_regressors();
  mat basis(k + n, k + n, arma::fill::zeros);
  uword row = 0;
  for (uword term = 0; term < data.exogenous.n_rows; ++term) {
    if (!arma::any(restricted == term)) basis(row++, term) = 1;
  }
  for (uword lagged = data.regressor(0, 0); lagged + n < k; ++lagged, ++row) {
    basis(row, lagged) = 1;
    basis(row, lagged + n) = -1;
  }
  for (uword i = 0; i < n; ++i) basis(row++, data.regressor(0, i)) = 1;
  for (const uword term : restricted) basis(row++, term) = 1;
  for (uword i = 0; i < n; ++i, ++row) {
    basis(row, k + i) = 1;
    basis(row, data.regressor(0, i)) = -1;
  }
  return basis;
}

// The statistics' law depends on whether the series drift, and an estimated drift is never zero. So
// samples get one only if the data show it clearly.
VarModel sampling_model(const VarData& data, const uvec& restricted, uword rank, bool drift) {
  const ErrorCorrection stated(data, restricted);
  if (!drift) return stated.model(rank);
  const ErrorCorrection level(data, uvec{0});
  const uword trends = data.n_series() - rank;
  const double evidence = arma::accu(level.gains().tail(trends) - stated.gains().tail(trends));
  return (evidence > trends + 2 * std::log(data.rows.n_elem) ? stated : level).model(rank);
}

}  // namespace

ErrorCorrection::ErrorCorrection(const VarData& data, const uvec& restricted, double min_pivot)
    : lags_(data.lags),
      rows_(data.rows.n_elem),
      n_(data.n_series()),
      n_short_(data.n_regressors() - n_ - restricted.n_elem),
      basis_(error_correction_basis(data, restricted)),
      root_(lower_root(times(basis_, Moments(data, min_pivot).root()))) {
  const uword k = data.n_regressors();
  const mat whitened = times(invert_lower(root_.submat(k, k, arma::size(n_, n_))),
                             root_.submat(k, n_short_, arma::size(n_, k - n_short_)));
  vec odds;
  if (!whitened.is_finite() ||
      !arma::eig_sym(odds, directions_, times_transposed(whitened, whitened)))
    throw NumericError("A series can be predicted exactly, so there is no rank to test.");
  odds = arma::clamp(arma::reverse(odds), 0, 1e15);
  directions_ = arma::fliplr(directions_);
  eigenvalues_ = odds / (1 + odds);
}

VarModel ErrorCorrection::model(uword rank) const {
  const uword k = root_.n_rows - n_;
  const mat shock_root = root_.submat(k, k, arma::size(n_, n_));
  const mat dropped = directions_.tail_cols(n_ - rank);
  mat explained = root_.submat(k, 0, arma::size(n_, k));
  const mat lost = shock_root * dropped * dropped.t() * invert_lower(shock_root) *
                   explained.tail_cols(k - n_short_);
  explained.tail_cols(k - n_short_) -= lost;
  const mat slopes = times(explained, invert_lower(root_.submat(0, 0, arma::size(k, k))));
  return {
      times(slopes, basis_.submat(0, 0, arma::size(k, k))) - basis_.submat(k, 0, arma::size(n_, k)),
      lags_, (times_transposed(shock_root, shock_root) + times_transposed(lost, lost)) / rows_};
}

Draws bootstrap_rank(const VarData& data, const uvec& restricted, uword rank, bool drift,
                     const Resampling& resampling) {
  const VarModel model = sampling_model(data, restricted, rank, drift);
  mat residuals = var_residuals(data, model);
  residuals.each_col() -= arma::mean(residuals, 1);
  return bootstrap_samples(
      data, {model, residuals}, resampling, 2, [&](const VarData& sample, vec& out) {
        const vec gains = ErrorCorrection(sample, restricted, kReplicatePivot).gains();
        out = {arma::accu(gains.tail(gains.n_elem - rank)), gains[rank]};
      });
}

}  // namespace varcause
