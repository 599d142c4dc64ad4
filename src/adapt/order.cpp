#include "adapt/order.h"

#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "numeric/statistics.h"
#include "var/fit.h"

namespace varcause {
namespace {

// A missing lag spoils a test and a needless one costs little power, so the next lag needs only
// slight evidence. One further off brings all those between with it. Higher levels add needless
// lags; lower ones leave serial correlation.
constexpr double kNextLagLevel = 0.1;
constexpr double kDistantLagLevel = 0.003;

double log_determinant(const mat& scatter) {
  return 2 * arma::accu(arma::log(lower_cholesky(scatter).diag()));
}

}  // namespace

// A lag can matter through all its coefficients, through the own lags, or through a single one.
// Information criteria see only the first kind.
vec lag_evidence(const VarData& data) {
  const uword n = data.n_series();
  const mat root = Moments(data, kReplicatePivot).root();
  const mat current = root.tail_rows(n);
  mat scatter = times_transposed(current.tail_cols(n), current.tail_cols(n));
  vec log_p(data.lags.n_elem);
  for (uword l = log_p.n_elem; l-- > 0;) {
    const uword first = data.regressor(l, 0);
    const double df = data.n_free_rows() - first - n - 0.5;  // Bartlett's correction
    const mat explained = current.cols(first, first + n - 1);
    const mat inverse = invert_lower(root.submat(first, first, arma::size(n, n)));
    mat losses = arma::square(times(explained, arma::normalise(inverse)));
    losses.each_col() /= scatter.diag();
    const mat singles = df * arma::log1p(losses);
    const mat shorter = scatter + times_transposed(explained, explained);
    const double all = df * (log_determinant(shorter) - log_determinant(scatter));
    const double all_log_p = log_chi_square_tail(all, n * n);
    const double own_log_p = log_chi_square_tail(arma::trace(singles), n);
    const double single_log_p = log_chi_square_tail(singles.max(), 1) + 2 * std::log(n);
    const double least = std::min({all_log_p, own_log_p, single_log_p});
    log_p[l] = std::min(0.0, least + (n > 1 ? std::log(3) : 0));
    scatter = shorter;
  }
  return log_p;
}

uword sufficient_order(const vec& log_p) {
  uword order = 1;
  for (uword lag = 2; lag <= log_p.n_elem; ++lag) {
    if (log_p[lag - 1] < std::log(lag == order + 1 ? kNextLagLevel : kDistantLagLevel)) order = lag;
  }
  return order;
}

bool asks_for_more(const vec& log_p) {
  const vec last = log_p.tail(std::max<uword>(log_p.n_elem / 2, 1));
  return arma::accu(last < std::log(kDistantLagLevel)) >= last.n_elem / 2.0;
}

// A sum of products is measured against its own spread, or that of steady shocks if this is larger.
// The first allows for a chance coincidence of large shocks, and the second for the lack of any.
CrossLags residual_cross_lags(const VarData& data, uword farthest) {
  const uword n = data.n_series();
  mat shocks(arma::size(data.series), arma::fill::zeros);
  shocks.cols(data.rows) = var_residuals(data, fit_part(data));
  const mat squares = arma::square(shocks);
  const vec totals = arma::sum(squares, 1);
  const mat steady = times_transposed(totals, totals) / data.rows.n_elem;
  const uvec none(farthest, arma::fill::zeros);
  CrossLags found{none, none, vec(farthest, arma::fill::zeros), vec(farthest, arma::fill::zeros)};
  for (uword l = 0; l < std::min(farthest, shocks.n_cols - 1); ++l) {
    checkpoint();
    const uword count = shocks.n_cols - l - 1;
    const mat products = times_transposed(shocks.tail_cols(count), shocks.head_cols(count));
    const mat spreads = times_transposed(squares.tail_cols(count), squares.head_cols(count));
    const mat statistics = arma::square(products) / arma::max(spreads, steady);
    const uword cell = statistics.index_max();
    found.cause[l] = cell / n;
    found.effect[l] = cell % n;
    found.statistic[l] = statistics[cell];
    found.log_p[l] = std::min(0.0, log_chi_square_tail(statistics[cell], 1) + 2 * std::log(n));
  }
  return found;
}

}  // namespace varcause
