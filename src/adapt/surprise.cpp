#include "adapt/surprise.h"

#include "numeric/dense.h"
#include "numeric/statistics.h"
#include "var/fit.h"

namespace varcause {
namespace {

// The chance that normal shocks raise any suspicion in a whole sample. A higher one examines more
// sound rows; a lower one misses small outliers.
constexpr double kSuspicionLevel = 0.01;
// Sizes are measured at this quantile, which widens with heavy tails and ignores a few outliers. A
// larger share sees less of the tails; a smaller one is moved by fewer outliers.
constexpr double kTailShare = 0.1;
// Rows on each side that give the local spread. More miss short volatile spells; fewer let a run of
// outliers excuse itself.
constexpr uword kNeighbourhood = 7;
// Sizes down to the inverse of this count as 1. A larger value leaves outliers masked; a smaller
// one lets noise tighten the limits.
constexpr double kSizeAllowance = 1.4;

// A measured size below 1 is taken for noise, unless it is so far below that outliers must have
// inflated the covariance.
double trusted_size(double measured) {
  return std::max(measured, std::min(1.0, kSizeAllowance * measured));
}

// By time: the median length around each row over the median of all, and at least 1.
vec local_spread(const vec& lengths, const uvec& rows, uword n_times) {
  const double usual = order_statistic(lengths, 0.5);
  vec spread(n_times, arma::fill::none);
  for (uword t = 0, i = 0; t < n_times; ++t) {
    if (i + 1 < rows.n_elem && rows[i] < t) ++i;
    const uword count = std::min(2 * kNeighbourhood + 1, rows.n_elem);
    const uword first = std::min(i - std::min(i, kNeighbourhood), rows.n_elem - count);
    spread[t] =
        std::max(1.0, order_statistic(lengths.subvec(first, first + count - 1), 0.5) / usual);
  }
  return spread;
}

}  // namespace

mat residuals_by_time(const VarData& data, const VarModel& model) {
  mat residuals(arma::size(data.series), arma::fill::zeros);
  residuals.cols(data.rows) = var_residuals(data, model);
  if (!data.volatility.is_empty()) residuals.each_row() %= data.volatility.t();
  return residuals;
}

ReferenceModel::ReferenceModel(const VarData& data, uword n_searched)
    : model_(fit_part(data)),
      whitening_(whitener_of(model_.sigma)),
      cell_scores_(times(arma::normalise(whitening_).t(), whitening_)),
      inverse_root_(
          invert_lower(Moments(data, kReplicatePivot).root(index_range(0, data.n_regressors())))) {
  const uword n = data.n_series();
  const double rows = data.rows.n_elem;
  const double level = kSuspicionLevel / 2 / rows * n / std::max(n, n_searched);
  const double inflation = std::sqrt(rows / residual_df(data, mat()));
  const mat residuals = inflation * residuals_by_time(data, model_).cols(data.rows);
  const vec lengths = arma::sqrt(arma::sum(arma::square(times(whitening_, residuals)), 0)).t();
  spread_ = local_spread(lengths, data.rows, data.series.n_cols);
  const double tail_length = order_statistic(lengths / spread_(data.rows), 1 - kTailShare);
  const double normal_length = std::sqrt(chi_square_critical(kTailShare, n));
  spread_ *= trusted_size(tail_length / normal_length);
  row_limit_ = std::sqrt(chi_square_critical(level, n));

  mat cells = arma::abs(times(cell_scores_, residuals)).t();
  cells.each_col() /= spread_(data.rows);
  cell_limits_.set_size(n);
  const double normal_quantile = std::sqrt(chi_square_critical(kTailShare, 1));
  for (uword i = 0; i < n; ++i) {
    cell_limits_[i] = trusted_size(order_statistic(cells.col(i), 1 - kTailShare) / normal_quantile);
  }
  cell_limits_ *= std::sqrt(chi_square_critical(level / n, 1));
}

double ReferenceModel::excess(const vec& residual, uword t) const {
  const double length = std::sqrt(arma::accu(arma::square(times(whitening_, residual))));
  const vec cells = arma::abs(times(cell_scores_, residual)) / cell_limits_;
  return std::max(length / row_limit_, cells.max()) / spread_[t];
}

ReferenceModel::Leverage ReferenceModel::leverage(const VarData& data, uword row) const {
  const mat regressors = stack_variables(data, row, 1).head_rows(inverse_root_.n_rows);
  const vec squares = arma::square(times(inverse_root_, regressors));
  const double lags = arma::accu(squares.tail(squares.n_elem - data.exogenous.n_rows));
  return {arma::accu(squares) - lags, lags};
}

}  // namespace varcause
