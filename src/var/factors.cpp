#include "var/factors.h"

#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "resample/stream.h"

namespace varcause {
namespace {

// A factor's variance is this many times the largest that noise would produce. A larger value
// misses weak factors; a smaller one takes noise for them.
constexpr double kClearance = 1.5;
// Each step cuts a factor's error by its clearance, so these leave under 1e-4 of it. Each costs two
// passes over the shocks.
constexpr int kPowerSteps = 24;
// A larger value denies short samples their factors; a smaller one estimates them from too little.
constexpr int kRowsPerFactor = 10;
// A factor's breadth, the effective number of series that load on it, must reach kLeastBreadth and
// the number of series over kSeriesPerLoading. Asking for more misses the factors of groups; asking
// for less takes a few linked series for one.
constexpr double kLeastBreadth = 4.0;
constexpr double kSeriesPerLoading = 20.0;
// Where that would take equal loadings on every series, this share of them is enough.
constexpr double kEvenShare = 0.9;

// The ridge lets a row that repeats the others fade away.
mat orthonormalised(const mat& rows) {
  mat gram = times_transposed(rows, rows);
  gram.diag() += 1e-13 * arma::trace(gram) + 1e-300;
  return times(whitener_of(gram), rows);
}

// The leading principal axes, times their lengths, by subspace iteration. Unlike a full
// decomposition it is linear in both dimensions. The start lies in time, so the order and the signs
// of the series do not matter.
mat leading_axes(const mat& unit_rows, uword count) {
  mat paths(count, unit_rows.n_cols);
  Stream stream(0, 0);
  for (double& value : paths) value = stream.sign();
  for (int step = 0; step < kPowerSteps; ++step) {
    checkpoint();
    paths = orthonormalised(times(times_transposed(unit_rows, paths).t(), unit_rows));
  }
  const mat axes = times_transposed(unit_rows, paths);
  vec variances;
  mat rotation;
  if (!axes.is_finite() ||
      !arma::eig_sym(variances, rotation, arma::symmatl(times(axes.t(), axes)))) {
    throw NumericError("The common factors of the shocks could not be computed.");
  }
  return times(axes, arma::fliplr(rotation));
}

}  // namespace

Factors common_factors(const mat& shocks, uword fewest_series) {
  const uword n = shocks.n_rows;
  const uword by_series = std::max<uword>(most_factors(n), n >= fewest_series ? 1 : 0);
  const uword most = std::min(by_series, shocks.n_cols / kRowsPerFactor);
  if (most == 0) return {mat(n, 0), mat(n, 0)};
  const vec lengths = arma::sqrt(arma::sum(arma::square(shocks), 1)) + 1e-150;
  const mat axes = leading_axes(shocks.each_col() / lengths, most + 1);
  const double noise_edge = std::pow(1 + std::sqrt(1.0 * n / shocks.n_cols), 2);
  std::vector<uword> kept;
  double left = n;
  for (uword k = 0; k < most; ++k) {
    const vec squares = arma::square(axes.col(k));
    const double variance = arma::accu(squares);
    left -= variance;
    if (!(variance > kClearance * noise_edge * left / (n - k - 1))) break;
    const double breadth = variance * variance / arma::accu(arma::square(squares));
    if (breadth >= std::max(std::min(kLeastBreadth, kEvenShare * n), n / kSeriesPerLoading))
      kept.push_back(k);
  }
  Factors factors{pick_columns(axes, uvec(kept)), {}};
  factors.weights = factors.loadings.each_col() % (std::sqrt(shocks.n_cols) / lengths);
  for (uword k = 0; k < kept.size(); ++k)
    factors.weights.col(k) /= arma::accu(arma::square(factors.loadings.col(k)));
  return factors;
}

mat shrunken_covariance(const mat& shocks, double df) {
  const vec lengths = arma::sqrt(arma::sum(arma::square(shocks), 1)) + 1e-150;
  const mat unit_rows = shocks.each_col() / lengths;
  const mat loadings = common_factors(shocks).loadings;
  const mat common = times_transposed(loadings, loadings);
  mat rest = gram_of(unit_rows) - common;
  const vec own = arma::clamp(rest.diag(), 1e-6, 1);
  rest.diag().zeros();
  const double noise = (std::pow(arma::accu(own), 2) - arma::accu(arma::square(own))) / df;
  const double observed = arma::accu(arma::square(rest));
  mat covariance = common + (observed > noise ? 1 - noise / observed : 0) * rest;
  covariance.diag() += own;
  covariance %= times_transposed(lengths, lengths) / df;
  mirror_lower(covariance);
  return covariance;
}

}  // namespace varcause
