#include "network/direction.h"

#include "numeric/dense.h"
#include "numeric/statistics.h"

namespace varcause {
namespace {

// The standard error comes from this many batches of rows, and so allows for clustering. More
// batches allow only for shorter clusters; fewer make it noisy.
constexpr uword kBatches = 25;
// The rows that a batch and a regressor each need. Larger values leave more links undirected;
// smaller ones trust overfitted shocks.
constexpr int kRowsPerBatch = 2;
constexpr double kRowsPerPastVariable = 2.0;
// How the mean of log cosh u changes with that of u^2, for a normal u.
constexpr double kScaleSlope = 0.303;

// Adds `sign` times the entropy of a combination of the two columns to `ratio`, and what each batch
// contributes to its error to `errors`.
void add_entropy(const mat& shocks, double first, double second, double sign, double& ratio,
                 vec& errors) {
  const uword rows = shocks.n_rows;
  const vec squares = arma::square(first * shocks.col(0) + second * shocks.col(1)) - 1;
  mat sums(kBatches, 3);
  for (uword k = 0; k < kBatches; ++k) {
    const uword start = k * rows / kBatches;
    const uword count = (k + 1) * rows / kBatches - start;
    const Contrasts part =
        sum_contrasts({shocks.colptr(0) + start, shocks.colptr(1) + start, first, second}, count);
    sums.row(k) = {
        part.log_cosh - kScaleSlope * arma::accu(squares.subvec(start, start + count - 1)),
        part.bell, 1.0 * count};
  }
  const mat totals = arma::sum(sums, 0);
  const Entropy entropy = entropy_of({totals[0], totals[1]}, rows);
  sums -= times(sums.col(2), totals) / rows;
  ratio += sign * entropy.value;
  errors +=
      sign * (entropy.slopes.log_cosh * sums.col(0) + entropy.slopes.bell * sums.col(1)) / rows;
}

}  // namespace

double shock_direction(const Pool& pool, uword first, uword second, const Block& past) {
  const uword rows = pool.variables().n_cols;
  if (rows < kRowsPerBatch * kBatches || kRowsPerPastVariable * past.size() > pool.df()) return 0;
  const uvec regressors(past);
  const uvec pair{pool.current(first), pool.current(second)};
  mat root = pool.gram()(regressors, regressors);
  root.diag() *= 1 + 1e-10;
  if (!cholesky_in_place(root.memptr(), root.n_rows, 0)) return 0;
  const mat inverse = invert_lower(root);
  const mat slopes = times(times_transposed(pool.gram()(pair, regressors), inverse), inverse);
  mat shocks = (pool.variables().rows(pair) - times(slopes, pool.variables().rows(regressors))).t();
  shocks.each_row() -= arma::mean(shocks, 0);
  shocks = arma::normalise(shocks) * std::sqrt(rows);
  const double r = arma::accu(shocks.col(0) % shocks.col(1)) / rows;
  const double scale = 1 / std::sqrt(std::max(1 - r * r, 1e-15));
  double ratio = 0;
  vec errors(kBatches, arma::fill::zeros);
  add_entropy(shocks, 0, 1, 1, ratio, errors);
  add_entropy(shocks, scale, -r * scale, 1, ratio, errors);
  add_entropy(shocks, 1, 0, -1, ratio, errors);
  add_entropy(shocks, -r * scale, scale, -1, ratio, errors);
  const double variance = arma::accu(arma::square(errors)) * kBatches / (kBatches - 1);
  return ratio / std::sqrt(variance + 1e-30);
}

}  // namespace varcause
