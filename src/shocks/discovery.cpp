#include "shocks/discovery.h"

#include "numeric/dense.h"
#include "var/restrictions.h"
#include "var/shocks.h"

namespace varcause {

vec discovery_shares(const VarModel& model, const vec& scale) {
  const uword n = model.n_series();
  // With one trend the rows are in proportion.
  const mat lasting = lasting_effects(model);
  const vec trend = lasting.row(arma::sum(arma::abs(lasting), 1).index_max()).t();
  const vec covariances = model.sigma * trend;
  const double variance = arma::dot(trend, covariances);
  const mat moments = average_impact_moments(model.sigma, index_range(0, n));
  const vec mean = moments.t() * arma::vectorise(trend * trend.t());
  const vec precisions = arma::sum(arma::square(invert_lower(lower_cholesky(model.sigma))), 0).t();
  const vec last = arma::square(trend) / precisions;
  const vec first = arma::square(covariances) / model.sigma.diag();
  const vec weights = trend / scale;
  return arma::join_cols(arma::join_cols(mean, last, first) / variance,
                         weights / arma::accu(weights));
}

}  // namespace varcause
