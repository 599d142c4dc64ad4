#include "var/ordering.h"

#include <set>
#include <vector>

#include "numeric/markov.h"

namespace varcause {
namespace {

// Rounding first keeps equal scores equal whatever the order of the arithmetic.
uvec sort_by_score(const arma::rowvec& scores, uvec order) {
  const arma::rowvec rounded = arma::round(scores * 1e10);
  std::stable_sort(order.begin(), order.end(),
                   [&rounded](uword a, uword b) { return rounded[a] > rounded[b]; });
  return order;
}

}  // namespace

uvec order_by_share(const mat& influence, uvec previous) {
  return sort_by_score(arma::mean(markov_limit(influence), 0), std::move(previous));
}

uvec default_order(const ShareMap& shares, const uvec& tie_order, uword most_rounds) {
  const mat order_free = shares({Shocks::Kind::kGeneralized, {}});
  // Followers all have a share of zero; their direct influence ranks them.
  uvec order = order_by_share(order_free, sort_by_score(arma::mean(order_free, 0), tie_order));
  std::set<std::vector<uword>> seen;
  while (seen.size() < most_rounds && seen.emplace(order.begin(), order.end()).second) {
    order = order_by_share(shares({Shocks::Kind::kCholesky, order}), order);
  }
  return order;
}

}  // namespace varcause
