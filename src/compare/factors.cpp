#include "compare/factors.h"

#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "var/moments.h"
#include "var/swept.h"

namespace varcause {

SparseLags select_beyond_factors(const VarData& data, const mat& weights, double penalty) {
  const uword n = data.n_series();
  const uword terms = data.exogenous.n_rows;
  const uword k = data.n_regressors() - terms;
  const mat root = Moments(data).root().submat(terms, terms, arma::size(k + n, k + n));
  const mat factors = times(arma::kron(arma::eye(data.lags.n_elem, data.lags.n_elem), weights.t()),
                            root.head_rows(k));
  const mat regressors = arma::join_cols(root.head_rows(k), factors);
  const mat gram = times_transposed(regressors, regressors);
  const mat allowed = data.free_mask().tail_cols(k);
  // Flat for standardised data, yet proper: the factors are exact combinations of the lags.
  const Normal flat{0, 1e4};
  const double rows = data.n_free_rows() - terms;

  SparseLags found{mat(n, k, arma::fill::zeros), mat(n, k, arma::fill::zeros)};
  SweptRegression regression(gram);
  for (uword effect = 0; effect < n; ++effect) {
    const mat response = root.row(k + effect);
    regression.reset(1, times_transposed(regressors, response));
    double rss = arma::accu(arma::square(response));
    const auto gain = [&](uword c) {
      const Evidence evidence = regression.evidence(c);
      return evidence.slope * evidence.slope / (evidence.precision + 1 / flat.variance);
    };
    uvec in(gram.n_rows, arma::fill::zeros);
    const auto enter = [&](uword c) {
      rss -= gain(c);
      regression.add(c, flat);
      in[c] = 1;
    };
    for (uword c = 0; c < gram.n_rows; ++c) {
      if (c >= k || (c % n == effect && allowed(effect, c) != 0)) enter(c);
    }
    while (arma::accu(in) + 2 < rows) {
      checkpoint();
      vec gains(k, arma::fill::zeros);
      for (uword c = 0; c < k; ++c) gains[c] = in[c] == 0 && allowed(effect, c) != 0 ? gain(c) : 0;
      if (!(gains.max() > -rss * std::expm1(-penalty / rows))) break;
      enter(gains.index_max());
    }
    for (const uword c : uvec(arma::find(in.head(k)))) {
      const Evidence evidence = regression.evidence(c);
      found.coefficients(effect, c) = evidence.slope / (evidence.precision + 1 / flat.variance);
      found.statistics(effect, c) = gain(c) / rss * (rows - arma::accu(in));
    }
  }
  return found;
}

}  // namespace varcause
