#include "var/averaged.h"

#include "numeric/interrupt.h"
#include "resample/stream.h"
#include "var/shocks.h"

namespace varcause {
namespace {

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
    const mat impact = impact_matrix(sigma, {Shocks::Kind::kCholesky, order});
    for (uword j = 0; j < n; ++j) add_outer(impact.colptr(j), n, 0.5 / kPairs, moments.colptr(j));
  }
  return moments;
}

}  // namespace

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
