#include "adapt/noise.h"

#include "numeric/dense.h"
#include "var/moments.h"

namespace varcause {
namespace {

// The derivative of the coefficients at lags q + 1, ..., 2 q in the variance of one series' noise.
// `filter` holds the residuals' weights on lags 0, ..., q.
mat later_lags(const mat& filter, const mat& precision, uword series) {
  const uword n = filter.n_rows;
  const uword order = filter.n_cols / n - 1;
  const mat paths = filter.cols(series + n * index_range(0, order + 1));
  mat direction(n, n * order, arma::fill::zeros);
  for (uword step = 1; step <= order; ++step) {
    const uword count = order + 1 - step;
    const mat moving =
        times(times_transposed(paths.tail_cols(count), paths.head_cols(count)), precision);
    direction.head_cols(n * step) += times(moving, filter.tail_cols(n * step));
  }
  return direction;
}

// `statistics` are those of the first lag, [effect, cause].
vec echoes(const mat& statistics) {
  vec clearest(statistics.n_rows, arma::fill::zeros);
  for (uword series = 0; series < clearest.n_elem; ++series) {
    for (uword other = 0; other < clearest.n_elem; ++other) {
      const double back = statistics.at(series, other);
      const double forth = statistics.at(other, series);
      if (back * forth > back * back) clearest[series] = std::max(clearest[series], std::abs(back));
    }
  }
  return clearest;
}

}  // namespace

NoiseSigns noise_signs(const VarData& data) {
  const uword n = data.n_series();
  const uword terms = data.exogenous.n_rows;
  const uword k = n * data.lags.n_elem / 2;
  const mat root = Moments(data).root();
  const mat current = root.tail_rows(n);
  const mat first_inverse = invert_lower(root.submat(terms, terms, arma::size(k, k)));
  const mat lagged = times(current.cols(terms, terms + k - 1), first_inverse);
  const mat left = current.tail_cols(k + n);
  const mat sigma = times_transposed(left, left) / (data.n_free_rows() - terms - k);
  const mat errors =
      arma::sqrt(times(sigma.diag(), arma::sum(arma::square(first_inverse.head_cols(n)), 0)));
  const mat whitener = whitener_of(sigma);
  const mat precision = times(whitener.t(), whitener);
  // The later lags net of the first ones: their cross-products, and the score of each coefficient.
  const mat later = root.submat(terms + k, terms + k, arma::size(k, k));
  const mat products = times_transposed(later, later);
  const mat scores = times(precision, times_transposed(left.head_cols(k), later));
  const mat inverse = invert_lower(later);
  const mat estimates = times(left.head_cols(k), inverse);
  const vec variances =
      arma::sum(arma::square(left.tail_cols(n)), 1) / (data.n_free_rows() - terms - 2 * k);
  const mat filter = arma::join_rows(arma::eye(n, n), -lagged);
  NoiseSigns signs{vec(n), vec(n), vec(n), lagged.diag(), echoes(lagged.head_cols(n) / errors)};
  for (uword series = 0; series < n; ++series) {
    const mat direction = later_lags(filter, precision, series);
    const double score = arma::accu(direction % scores);
    const double information =
        arma::accu(direction % times(precision, times(direction, products))) + 1e-300;
    signs.variance[series] = score / information;
    signs.z[series] = score / std::sqrt(information);
    const uvec own = series + n * index_range(0, k / n);
    const mat white = invert_lower(lower_root(inverse.cols(own).t()));
    const vec along = arma::normalise(times_transposed(white, direction(uvec{series}, own)));
    signs.z_own[series] = arma::dot(along, times_transposed(white, estimates(uvec{series}, own))) /
                          std::sqrt(variances[series]);
  }
  return signs;
}

}  // namespace varcause
