#include "var/shocks.h"

#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "resample/stream.h"

namespace varcause {
namespace {

mat cholesky_impact(const mat& sigma, const uvec& order) {
  mat impact(arma::size(sigma), arma::fill::none);
  impact(order, order) = lower_cholesky(sigma(order, order));
  return impact;
}

// target += weight * b b'.
void add_outer(const double* b, uword n, double weight, double* target) {
  for (uword j = 0; j < n; ++j) {
    const double scaled = weight * b[j];
    for (uword i = 0; i < n; ++i) *target++ += scaled * b[i];
  }
}

// A series' shock depends only on the set of series before it, so the 2^n sets stand for all n!
// orderings. `left` is the covariance that the set `before` leaves unexplained, and `weight` the
// share of orderings in which exactly that set precedes a given series.
struct SubsetVisit {
  mat left;
  unsigned before;
  uword size;
  uword next;
  double weight;
};

mat exact_impact_moments(const mat& sigma) {
  const uword n = sigma.n_rows;
  mat moments(n * n, n, arma::fill::zeros);
  visit_orderings(sigma, [&](uword j, const mat& left, double weight) {
    add_outer(left.colptr(j), n, weight / left.at(j, j), moments.colptr(j));
  });
  return moments;
}

// A fixed stream makes the estimate repeatable. Pairing each ordering with its reverse puts every
// series before every other exactly half the time.
mat sampled_impact_moments(const mat& sigma, uvec order) {
  // Each ordering costs a factorisation; fewer leave more sampling error.
  constexpr uword kPairs = 256;
  const uword n = sigma.n_rows;
  mat moments(n * n, n, arma::fill::zeros);
  Stream stream(0, 0);
  for (uword draw = 0; draw < 2 * kPairs; ++draw) {
    checkpoint();
    if (draw % 2 == 0) {
      stream.shuffle(order);
    } else {
      std::reverse(order.begin(), order.end());
    }
    const mat impact = cholesky_impact(sigma, order);
    for (uword j = 0; j < n; ++j) add_outer(impact.colptr(j), n, 0.5 / kPairs, moments.colptr(j));
  }
  return moments;
}

}  // namespace

mat impact_matrix(const mat& sigma, const Shocks& shocks) {
  if (shocks.kind == Shocks::Kind::kUnit) return arma::eye(arma::size(sigma));
  if (!shocks.ancestors.is_empty()) return cholesky_impact(sigma, shocks.order) % shocks.ancestors;
  if (!shocks.rotation.is_empty()) {
    mat impact =
        times(cholesky_impact(sigma, shocks.order), shocks.rotation.head_cols(sigma.n_rows));
    // The rotation turns a restriction's zero into a rounding error.
    return impact.clean(1e-13 * std::sqrt(sigma.diag().min()));
  }
  if (shocks.kind != Shocks::Kind::kGeneralized) return cholesky_impact(sigma, shocks.order);
  mat impact = sigma;
  for (uword j = 0; j < impact.n_cols; ++j) impact.col(j) /= std::sqrt(sigma.at(j, j));
  return impact;
}

mat impact_matrices(const mat& sigma, const Shocks& shocks) {
  if (shocks.rotation.n_cols <= sigma.n_cols) return impact_matrix(sigma, shocks);
  return times(cholesky_impact(sigma, shocks.order), shocks.rotation);
}

mat sum_over_rotations(const mat& values) {
  const uword n = values.n_rows;
  if (values.n_cols == n) return values;
  return arma::reshape(arma::sum(arma::reshape(values, n * n, values.n_cols / n), 1), n, n);
}

void visit_orderings(const mat& sigma, const OrderingVisitor& visit) {
  const uword n = sigma.n_rows;
  std::vector<SubsetVisit> pending{{sigma, 0, 0, 0, 1.0 / n}};
  while (!pending.empty()) {
    const SubsetVisit set = std::move(pending.back());
    pending.pop_back();
    for (uword j = 0; j < n; ++j) {
      if (((set.before >> j) & 1U) != 0) continue;
      visit(j, set.left, set.weight);
      if (j < set.next || set.size + 1 == n) continue;
      mat left = set.left;
      add_outer(set.left.colptr(j), n, -1 / set.left.at(j, j), left.memptr());
      left.row(j).zeros();
      left.col(j).zeros();
      pending.push_back({std::move(left), set.before | (1U << j), set.size + 1, j + 1,
                         set.weight * (set.size + 1) / (n - set.size - 1)});
    }
  }
}

mat average_impact_moments(const mat& sigma, const uvec& order) {
  return sigma.n_rows <= kMaxExactAverage ? exact_impact_moments(sigma)
                                          : sampled_impact_moments(sigma, order);
}

}  // namespace varcause
