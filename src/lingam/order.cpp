#include "lingam/order.h"

#include "numeric/assignment.h"
#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "numeric/statistics.h"
#include "resample/parallel.h"

namespace varcause {
namespace {

// FastICA's limit, and how near 1 the cosines between successive directions must be. More steps or
// a smaller tolerance take longer; the reverse leaves the components mixed.
constexpr int kMostIcaIterations = 500;
constexpr double kIcaTolerance = 1e-9;
// Entropies use threads above this many pairs times rows. A larger value leaves cores idle; a
// smaller one starts threads for less work than they cost.
constexpr double kMostSerialEntropyWork = 2e5;

// Time x series, each with mean 0 and variance 1.
mat standardised(const mat& residuals) {
  mat columns = residuals.t();
  columns.each_row() -= arma::mean(columns, 0);
  return arma::normalise(columns) * std::sqrt(columns.n_rows);
}

mat correlation_of(const mat& columns) {
  const mat rows = columns.t();
  return times(rows, columns) / columns.n_rows;
}

double entropy(const Combination& unit_variance, uword count) {
  return entropy_of(sum_contrasts(unit_variance, count), count).value;
}

// The place in `left` of the series with the least evidence of having a cause among the others.
// A forbidden cause is no evidence, and a required one must be placed first.
uword most_exogenous(const mat& evidence, const uvec& left, const KnownLinks& known) {
  const mat open = 1 - known.forbidden(left, left) - arma::eye(left.n_elem, left.n_elem);
  vec scores = arma::sum(evidence % open, 1);
  scores(arma::find(arma::sum(open, 1) == 0)).fill(-1);
  scores(arma::find(arma::sum(known.required(left, left), 1))).fill(arma::datum::inf);
  return scores.index_min();
}

// The symmetric matrix's inverse square root.
mat inverse_root(const mat& symmetric) {
  vec values;
  mat vectors;
  if (!symmetric.is_finite() || !arma::eig_sym(values, vectors, arma::symmatl(symmetric)) ||
      !(values.min() > 0)) {
    throw NumericError("The residuals cannot be separated into independent components.");
  }
  return times_transposed(vectors * arma::diagmat(1 / arma::sqrt(values)), vectors);
}

// Symmetric FastICA with the tanh contrast. Starting from the symmetric whitening needs no random
// numbers and treats every column alike.
bool unmix(const mat& columns, mat& unmixing) {
  const mat whitening = inverse_root(correlation_of(columns));
  const mat white = times(columns, whitening);
  mat rotation(arma::size(whitening), arma::fill::eye);
  bool converged = false;
  for (int iteration = 0; iteration < kMostIcaIterations && !converged; ++iteration) {
    checkpoint();
    const mat scores = arma::tanh(times_transposed(white, rotation));
    mat next = times(scores.t(), white) / white.n_rows -
               arma::diagmat(1 - arma::mean(arma::square(scores), 0)) * rotation;
    next = times(inverse_root(times_transposed(next, next)), next);
    converged = arma::abs(arma::sum(next % rotation, 1)).min() > 1 - kIcaTolerance;
    rotation = next;
  }
  unmixing = times(rotation, whitening);
  return converged;
}

}  // namespace

// Hyvarinen and Smith's (2013) pairwise likelihood ratios, one series at a time.
CausalOrder direct_order(const mat& residuals, const KnownLinks& known, uword threads) {
  const uword n = residuals.n_rows;
  const uword rows = residuals.n_cols;
  mat columns = standardised(residuals);
  mat correlation = correlation_of(columns);
  uvec left = index_range(0, n);
  CausalOrder order{uvec(n)};
  for (uword m = n; m > 0; --m) {
    // Column i holds the entropy of series i regressed on each other series, and of i itself.
    const bool worth_threads = 1.0 * m * m * rows > kMostSerialEntropyWork;
    const mat entropies = run_parts(m, worth_threads ? threads : 1, m, [&](uword i, vec& out) {
      for (uword j = 0; j < m; ++j) {
        const double r = i == j ? 0 : correlation.at(left[i], left[j]);
        const double scale = 1 / std::sqrt(std::max(1 - r * r, 1e-15));
        out[j] =
            entropy({columns.colptr(left[i]), columns.colptr(left[j]), scale, -r * scale}, rows);
      }
    });
    mat as_effect = entropies.t();
    as_effect.each_row() += entropies.diag().t();
    const mat against = arma::square(arma::clamp(as_effect - as_effect.t(), -arma::datum::inf, 0));
    const uword place = most_exogenous(against, left, known);
    const uword chosen = order.series[n - m] = left[place];
    left.shed_row(place);
    const vec shared = correlation.col(chosen);
    const vec scale = 1 / arma::sqrt(arma::clamp(1 - arma::square(shared), 1e-15, 1));
    for (const uword i : left) {
      columns.col(i) = (columns.col(i) - shared[i] * columns.col(chosen)) * scale[i];
      correlation.col(i) = (correlation.col(i) - shared[i] * shared) % scale * scale[i];
    }
  }
  return order;
}

// Shimizu et al. (2006): match each component to a series, then order the implied coefficients.
CausalOrder ica_order(const mat& residuals, const KnownLinks& known) {
  const uword n = residuals.n_rows;
  mat unmixing;
  CausalOrder order{uvec(n), unmix(standardised(residuals), unmixing)};
  mat equations = unmixing.rows(cheapest_assignment(1 / (arma::abs(unmixing) + 1e-12)));
  equations.each_col() /= vec(equations.diag());
  uvec left = index_range(0, n);
  for (uword& next : order.series) {
    const uword place = most_exogenous(arma::square(equations(left, left)), left, known);
    next = left[place];
    left.shed_row(place);
  }
  return order;
}

}  // namespace varcause
