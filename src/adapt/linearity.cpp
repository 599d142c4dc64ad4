#include "adapt/linearity.h"

#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "numeric/statistics.h"
#include "var/moments.h"

namespace varcause {
namespace {

// Of the residual variance. A larger share hides mild curves; a smaller one reports trivial ones.
constexpr double kVisibleShare = 0.03;
// More lags find later curves, but cost time and raise the correction for the search.
constexpr uword kMostNonlinearLags = 4;
// A larger value leaves more short samples unchecked; a smaller one strains the chi-squared law.
constexpr int kFewestLinearityDf = 20;
// Where the square is capped, in standard deviations, and the slope of the tanh. A higher cap or a
// lower slope gives extreme values more say; the reverse flattens the shapes in the bulk too.
constexpr double kSquareCap = 2.5;
constexpr double kTanhSlope = 1.5;
// A higher cap lets one row swamp HC3's variance; a lower one understates that of such rows.
constexpr double kLargestLeverage = 0.99;

// A bowl and an S, both bounded so that a few large values cannot make a curve.
mat nonlinear_basis(const mat& regressor, const mat& volatility) {
  mat size = regressor % volatility;
  size /= std::max(std::sqrt(arma::accu(arma::square(size)) / size.n_elem), 1e-100);
  return arma::join_cols(arma::square(arma::clamp(size, -kSquareCap, kSquareCap)) / volatility,
                         arma::tanh(kTanhSlope * size) / volatility);
}

// The ridge is for series with so few values that a shape repeats the straight line.
mat inverse_root(const mat& gram, double rows) {
  return invert_lower(lower_cholesky(gram + 1e-8 * rows * arma::eye(arma::size(gram))));
}

// The Wald statistic under HC3, for orthonormal shapes.
double robust_wald(const mat& shapes, const mat& slopes, const mat& residuals) {
  const mat leverage = arma::clamp(arma::sum(arma::square(shapes), 0), 0, kLargestLeverage);
  const mat left = (residuals - times(slopes.t(), shapes)) / (1 - leverage);
  const mat scores = shapes.each_row() % left;
  return arma::accu(
      arma::square(times(inverse_root(times_transposed(scores, scores), 1e-4), slopes)));
}

}  // namespace

Nonlinearity clearest_nonlinearity(const VarData& data) {
  const uword n = data.n_series();
  const uword k = data.n_regressors();
  const uword terms = data.exogenous.n_rows;
  const double rows = data.rows.n_elem;
  const double df = data.n_free_rows() - k - 2;
  Nonlinearity best;
  if (df < kFewestLinearityDf) return best;
  const mat variables = Moments(data).variables();
  const mat regressors = variables.head_rows(k);
  const mat basis = orthonormal_rows(regressors, 1e-4 * arma::sum(arma::square(regressors), 1));
  const mat term_basis = first_rows(basis, terms);
  const mat residuals = arma::normalise(net_of(variables.tail_rows(n), basis), 2, 1);
  mat volatility(1, data.rows.n_elem, arma::fill::ones);
  if (!data.volatility.is_empty()) volatility = data.volatility(data.rows).t();

  const uword tested = n * std::min(data.lags.n_elem, kMostNonlinearLags);
  for (uword j = 0; j < tested; ++j) {
    checkpoint();
    mat shapes =
        net_of(nonlinear_basis(net_of(regressors.row(terms + j), term_basis), volatility), basis);
    shapes = times(inverse_root(times_transposed(shapes, shapes), rows), shapes);
    const mat slopes = times_transposed(shapes, residuals);
    for (uword effect = 0; effect < n; ++effect) {
      const double share = std::min(arma::accu(arma::square(slopes.col(effect))), 1 - 1e-9);
      if (share < kVisibleShare) continue;
      const double statistic = std::min(
          -df * std::log1p(-share), robust_wald(shapes, slopes.col(effect), residuals.row(effect)));
      const double log_p = log_chi_square_tail(statistic, 2) + std::log(1.0 * tested * n);
      if (log_p < best.log_p) best = {j % n, effect, data.lags[j / n], share, log_p};
    }
  }
  return best;
}

}  // namespace varcause
