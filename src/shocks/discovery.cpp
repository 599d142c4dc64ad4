#include "shocks/discovery.h"

#include "var/averaged.h"
#include "var/restrictions.h"
#include "var/shocks.h"

namespace varcause {

vec discovery_shares(const VarModel& model, const vec& scale) {
  const uword n = model.n_series();
  // With one trend the rows are in proportion.
  const mat lasting = lasting_effects(model);
  const vec trend = lasting.row(arma::sum(arma::abs(lasting), 1).index_max()).t();
  const double variance = arma::dot(trend, model.sigma * trend);
  vec mean(n, arma::fill::zeros);
  vec least(n, arma::fill::ones);
  vec greatest(n, arma::fill::zeros);
  visit_orderings(model.sigma, [&](uword series, const mat& left, double weight) {
    const double share =
        std::pow(arma::dot(trend, left.col(series)), 2) / left.at(series, series) / variance;
    mean[series] += weight * share;
    least[series] = std::min(least[series], share);
    greatest[series] = std::max(greatest[series], share);
  });
  const vec weights = trend / scale;
  return arma::join_cols(mean, least, greatest, weights / arma::accu(weights));
}

}  // namespace varcause
