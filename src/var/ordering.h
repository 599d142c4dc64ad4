// Cholesky orderings that do not depend on how the columns were arranged.
#ifndef VARCAUSE_VAR_ORDERING_H
#define VARCAUSE_VAR_ORDERING_H

#include "var/decomposition.h"

namespace varcause {

// The order of the series by long-run share in `influence`, largest first. Ties keep `previous`.
uvec order_by_share(const mat& influence, uvec previous);

// More rounds give an order longer to recur, and each costs one set of shares.
constexpr uword kMostOrderingRounds = 50;

// Starts from the order that generalised shocks give, and re-sorts by the shares under Cholesky
// shocks until an order recurs. `tie_order` breaks ties.
uvec default_order(const ShareMap& shares, const uvec& tie_order,
                   uword most_rounds = kMostOrderingRounds);

}  // namespace varcause

#endif
