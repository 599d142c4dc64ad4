#include "shocks/table.h"

#include "numeric/interrupt.h"
#include "var/response.h"
#include "var/roots.h"
#include "var/trends.h"

namespace varcause {

vec variance_table(const VarModel& model, const Shocks& shocks, const TableQuery& query) {
  const uword n = model.n_series();
  const bool stable = is_stable(model);
  mat table(n * n, query.horizons.n_elem);
  // A hierarchy's shocks differ by effect, and so have no one impact matrix.
  const bool by_steps = shocks.ancestors.is_empty() || !query.cumulated.is_empty();
  for (uword i = 0; i < table.n_cols; ++i) {
    if (by_steps && query.horizons[i] > 0) continue;
    const Horizon horizon{query.horizons[i], Band{}, query.fallback_steps};
    table.col(i) = variance_shares(model, shocks, horizon.given_stability(stable)).as_col();
  }
  const mat impacts = impact_matrices(model.sigma, shocks);
  ResponseWalk walk(model, impacts);
  mat response(arma::size(impacts), arma::fill::zeros);
  mat variances = response;
  for (uword step = 1; by_steps && step <= query.horizons.max(); ++step, walk.advance()) {
    checkpoint();
    const mat so_far = response.rows(query.cumulated);
    response = mat(walk.current(), impacts.n_cols, n).t();
    response.rows(query.cumulated) += so_far;
    variances += arma::square(response);
    for (const uword i : uvec(arma::find(query.horizons == step)))
      table.col(i) = normalise_rows(sum_over_rotations(variances)).as_col();
  }
  return arma::join_cols(table.as_col(), vec{stable ? 0.0 : 1.0});
}

}  // namespace varcause
