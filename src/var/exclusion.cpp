#include "var/exclusion.h"

#include <optional>

#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "var/fit.h"

namespace varcause {

// With L the root of the regressors' cross-product, coefficient c is the product of column c of
// L^-1 with the effect's row of the root. Dropping a set of them loses that row's projection on
// their columns, so no model is refitted.
PairExclusions exclude_pairs(const VarData& data, uword n_lags, Covariance covariance) {
  const uword n = data.n_series();
  const mat zeros(n, n, arma::fill::zeros);
  PairExclusions pairs{zeros, zeros, zeros, zeros};
  Moments moments(data);
  const double free_rows = data.n_free_rows();
  for (const uvec& effects : equation_groups(data.free, n)) {
    const uvec regressors = free_regressors(data, data.free, effects[0]);
    const uword k = regressors.n_elem;
    if (k == 0) continue;
    const mat root = moments.root(arma::join_cols(regressors, effects + data.n_regressors()));
    const mat inverse = invert_lower(root.submat(0, 0, arma::size(k, k)));
    const mat rows = root.tail_rows(effects.n_elem);
    const mat explained = rows.head_cols(k);
    const vec unexplained = arma::sum(arma::square(rows.tail_cols(effects.n_elem)), 1);
    std::optional<Sandwich> robust;
    if (covariance.robust) robust.emplace(data, moments, effects, covariance);
    for (uword cause = 0; cause < n; ++cause) {
      checkpoint();
      uvec common, places, lag_indices;
      arma::intersect(common, places, lag_indices, regressors,
                      uvec(data.regressors_of({cause}).head(n_lags)));
      if (places.is_empty()) continue;
      const mat columns = arma::normalise(inverse.cols(places));
      const mat scores = times(explained, columns);
      const mat projected = times_transposed(scores, invert_lower(lower_root(columns.t())));
      for (uword i = 0; i < effects.n_elem; ++i) {
        const double loss = arma::accu(arma::square(projected.row(i))) / unexplained[i];
        pairs.loss(effects[i], cause) = loss;
        pairs.wald(effects[i], cause) = robust && cause != effects[i]
                                            ? robust->wald({{cause}, {effects[i]}, n_lags})
                                            : loss * (free_rows - k);
        pairs.restrictions(effects[i], cause) = places.n_elem;
        pairs.strongest_lag(effects[i], cause) =
            data.lags[lag_indices[arma::abs(scores.row(i)).index_max()]];
      }
    }
  }
  return pairs;
}

}  // namespace varcause
