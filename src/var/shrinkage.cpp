#include "var/shrinkage.h"

#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "var/moments.h"

namespace varcause {
namespace {

// `root` has the lags and then the current values as its rows, net of the terms.
vec own_slopes(const mat& root, uword n) {
  const mat first_lag = root.head_rows(n);
  const vec products = arma::sum(root.tail_rows(n) % first_lag, 1);
  return arma::clamp(products / arma::sum(arma::square(first_lag), 1), -1, 1);
}

mat root_net_of_terms(const VarData& data) {
  const uword terms = data.exogenous.n_rows;
  const uword size = data.n_regressors() - terms + data.n_series();
  return Moments(data).root().submat(terms, terms, arma::size(size, size));
}

}  // namespace

vec own_slopes(const VarData& data) {
  const VarData shortest{data.series, data.exogenous,  data.rows, data.lags.head(1),
                         mat(),       data.volatility, {},        data.panel};
  return own_slopes(root_net_of_terms(shortest), data.n_series());
}

// The covariance has an inverse-Wishart prior around the shocks' own variances, with the fewest
// degrees of freedom that give it a mean.
ShrinkageEvidence weigh_priors(const VarData& data, const mat& prior_sds) {
  const uword n = data.n_series();
  const uword terms = data.exogenous.n_rows;
  const uword k = data.n_regressors() - terms;
  const double rows = data.n_free_rows() - terms;
  mat root = root_net_of_terms(data);

  ShrinkageEvidence found{own_slopes(root, n), vec(n), vec(prior_sds.n_cols)};
  for (uword i = 0; i < n; ++i) {
    root.row(k + i) -= found.centre[i] * root.row(i);
    found.shock_sd[i] = std::sqrt(arma::dot(root.row(k + i), root.row(k + i)) / rows);
  }
  if (!(found.shock_sd.min() > 0))
    throw NumericError("A series follows exactly from its own past.");
  root.each_col() /= arma::repmat(found.shock_sd, data.lags.n_elem + 1, 1);
  const mat gram = times_transposed(root, root);

  for (uword prior = 0; prior < prior_sds.n_cols; ++prior) {
    checkpoint();
    const vec sds = arma::join_cols(arma::repelem(prior_sds.col(prior), n, 1), arma::ones(n));
    const uvec used = arma::find(sds);
    mat scaled = gram(used, used) % times_transposed(sds(used), sds(used));
    scaled.diag() += 1;
    const vec logs = arma::log(lower_cholesky(std::move(scaled)).diag());
    found.log_likelihood[prior] =
        -(n * arma::accu(logs.head(used.n_elem - n))) - (rows + n + 2) * arma::accu(logs.tail(n));
  }
  return found;
}

}  // namespace varcause
