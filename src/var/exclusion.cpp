#include "var/exclusion.h"

#include <array>
#include <optional>

#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "resample/parallel.h"
#include "var/fit.h"

namespace varcause {
namespace {

// The residual degrees of freedom that a pair needs. More leave pairs untested; with fewer, its two
// residuals are collinear.
constexpr double kLeastPairDf = 2.0;

VarData pair_with_controls(const VarData& data, const uvec& pair, const mat& controls) {
  VarData part = subsystem(data, pair);
  if (controls.is_empty()) return part;
  const uword n = data.n_series();
  std::vector<uword> chosen;
  for (uword c = 0; c < controls.n_rows; ++c) {
    if (controls.at(c, pair[0]) + controls.at(c, pair[1]) > 0 && c % n != pair[0] &&
        c % n != pair[1])
      chosen.push_back(c);
  }
  const uword terms = data.exogenous.n_rows;
  part.exogenous.resize(terms + chosen.size(), data.series.n_cols);
  for (uword i = 0; i < chosen.size(); ++i) {
    const uword lag = data.lags[chosen[i] / n];
    for (const uword t : data.rows)
      part.exogenous.at(terms + i, t) = data.series.at(chosen[i] % n, t - lag);
  }
  if (!part.free.is_empty()) part.free.insert_cols(terms, mat(2, chosen.size(), arma::fill::ones));
  return part;
}

}  // namespace

PairExclusions exclude_pairs(const VarData& data, uword n_lags, Covariance covariance) {
  Moments moments(data);
  return exclude_pairs(data, moments, n_lags, covariance);
}

// With L the root of the regressors' cross-product, coefficient c is the product of column c of
// L^-1 with the effect's row of the root. Dropping a set of them loses that row's projection on
// their columns, so no model is refitted.
PairExclusions exclude_pairs(const VarData& data, Moments& moments, uword n_lags,
                             Covariance covariance) {
  const uword n = data.n_series();
  const mat zeros(n, n, arma::fill::zeros);
  PairExclusions pairs{zeros, zeros, zeros, zeros, zeros};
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
        pairs.df(effects[i], cause) = free_rows - k;
        pairs.strongest_lag(effects[i], cause) =
            data.lags[lag_indices[arma::abs(scores.row(i)).index_max()]];
      }
    }
  }
  return pairs;
}

PairExclusions exclude_in_pairs(const VarData& data, const mat& controls, uword n_lags,
                                Covariance covariance, uword threads) {
  const uword n = data.n_series();
  const std::array<mat PairExclusions::*, 5> fields{
      &PairExclusions::loss, &PairExclusions::wald, &PairExclusions::restrictions,
      &PairExclusions::strongest_lag, &PairExclusions::df};
  // For each series, its pairs with those before it: as their effect, then as their cause.
  const mat found = run_parts(n, threads, 2 * fields.size() * n, [&](uword later, vec& out) {
    for (uword earlier = 0; earlier < later; ++earlier) {
      try {
        const VarData part = pair_with_controls(data, {earlier, later}, controls);
        if (part.n_free_rows() < part.n_regressors() + kLeastPairDf) continue;
        const PairExclusions two = exclude_pairs(part, n_lags, covariance);
        if (!two.wald.is_finite() || !two.loss.is_finite()) continue;
        for (uword k = 0; k < fields.size(); ++k) {
          out[2 * k * n + earlier] = (two.*fields[k]).at(1, 0);
          out[(2 * k + 1) * n + earlier] = (two.*fields[k]).at(0, 1);
        }
      } catch (const NumericError&) {
        continue;
      }
    }
  });
  PairExclusions pairs;
  for (uword k = 0; k < fields.size(); ++k) {
    pairs.*fields[k] = found.rows(2 * k * n, (2 * k + 1) * n - 1).t() +
                       found.rows((2 * k + 1) * n, (2 * k + 2) * n - 1);
  }
  return pairs;
}

}  // namespace varcause
