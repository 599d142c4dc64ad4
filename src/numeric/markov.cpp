#include "numeric/markov.h"

#include <vector>

#include "numeric/dense.h"
#include "numeric/graph.h"
#include "numeric/interrupt.h"

namespace varcause {
namespace {

// Removes states one at a time from the last, down to `kept` states, rerouting the paths through
// each (Grassmann, Taksar and Heyman 1985). It never subtracts, so classes joined by tiny entries
// keep full accuracy. Afterwards row k, left of the diagonal, is where state k exits to, and
// exit_rate[k] is its probability of leaving.
vec censor_states(mat& chain, uword kept) {
  vec exit_rate(chain.n_rows, arma::fill::zeros);
  for (uword k = chain.n_rows; k-- > kept;) {
    if (k % 32 == 31) checkpoint();
    for (uword j = 0; j < k; ++j) exit_rate[k] += chain.at(k, j);
    for (uword j = 0; j < k; ++j) {
      const double onward = chain.at(k, j) /= exit_rate[k];
      if (onward == 0) continue;
      for (uword i = 0; i < k; ++i) chain.at(i, j) += chain.at(i, k) * onward;
    }
  }
  return exit_rate;
}

arma::rowvec stationary(mat irreducible) {
  const vec exit_rate = censor_states(irreducible, 1);
  arma::rowvec shares(irreducible.n_rows, arma::fill::zeros);
  shares[0] = 1;
  for (uword k = 1; k < shares.n_elem; ++k) {
    for (uword i = 0; i < k; ++i) shares[k] += shares[i] * irreducible.at(i, k);
    shares[k] /= exit_rate[k];
  }
  return shares / arma::accu(shares);
}

}  // namespace

mat markov_limit(const mat& transition) {
  const uword n = transition.n_rows;
  if (transition.min() > 0) return arma::repmat(stationary(transition), n, 1);

  mat limit(n, n, arma::fill::zeros);
  uvec transient(n, arma::fill::ones);
  for (const uvec& members : Reachability(transition).source_classes()) {
    limit(members, members) =
        arma::repmat(stationary(transition(members, members)), members.n_elem, 1);
    transient(members).zeros();
  }
  const uvec order = arma::join_cols(arma::find(transient == 0), arma::find(transient));
  const uword closed = n - arma::accu(transient);
  mat chain = transition(order, order);
  censor_states(chain, closed);
  mat rows = limit.t();
  for (uword k = closed; k < n; ++k) {
    if (k % 32 == 31) checkpoint();
    for (uword j = 0; j < k; ++j) {
      if (chain.at(k, j) > 0) rows.col(order[k]) += chain.at(k, j) * rows.col(order[j]);
    }
  }
  return rows.t();
}

mat markov_power(mat transition, uword steps) {
  mat power(arma::size(transition), arma::fill::eye);
  for (; steps > 0; steps /= 2) {
    if (steps % 2 == 1) power = times(power, transition);
    transition = times(transition, transition);
    // Rounding in the row sums would otherwise double with every squaring.
    transition.each_col() /= arma::sum(transition, 1);
  }
  return power;
}

}  // namespace varcause
