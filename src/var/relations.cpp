#include "var/relations.h"

#include <algorithm>
#include <vector>

#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "var/cointegration.h"
#include "var/fit.h"
#include "var/trends.h"

namespace varcause {
namespace {

// One equation, in the coordinates of its whitened long-run regressors.
class LongRunEquation {
 public:
  explicit LongRunEquation(CorrectionForm form)
      : form_(std::move(form)),
        n_long_run_(form_.places.n_elem),
        row_(form_.root.tail_rows(1).t()),
        levels_(form_.root.tail_cols(n_long_run_ + 1).eval().tail_rows(n_long_run_ + 1)),
        left_(row_.tail(n_long_run_ + 1)) {}

  // Its own least-squares relation, spread over all `size` series and terms.
  vec relation(uword size) const {
    vec weights(size, arma::fill::zeros);
    vec slopes = row_.tail(n_long_run_ + 1);
    divide_by_lower(slopes.memptr(), 1, n_long_run_, columns_of(levels_));
    weights(form_.places) = slopes.head(n_long_run_);
    return weights;
  }

  // One relation per column. Those that need a regressor which it lacks are of no use to it.
  void consider(const mat& relations) {
    candidates_.zeros(n_long_run_ + 1, relations.n_cols);
    for (uword j = 0; j < relations.n_cols && n_long_run_ > 0; ++j) {
      const vec weights = relations(form_.places, uvec{j});
      if (arma::accu(weights != 0) < arma::accu(relations.col(j) != 0)) continue;
      candidates_.col(j) = arma::normalise(levels_.head_rows(n_long_run_).t() * weights);
    }
  }

  // The fall in the log of the residual variance that each relation would bring.
  arma::rowvec gains() const {
    const arma::rowvec lengths = arma::sum(arma::square(candidates_), 0) + kNoLength;
    return -arma::log1p(-arma::square(left_.t() * candidates_) / lengths / arma::dot(left_, left_));
  }

  void adjust_to(uword relation) {
    const double length = arma::dot(candidates_.col(relation), candidates_.col(relation));
    if (length < kNoLength) return;
    const vec direction = candidates_.col(relation) / std::sqrt(length);
    left_ -= arma::dot(direction, left_) * direction;
    candidates_ -= direction * (direction.t() * candidates_);
  }

  mat coefficients() const {
    const vec explained = row_.tail(n_long_run_ + 1) - left_;
    return form_.coefficients(explained.head(n_long_run_).t());
  }

 private:
  static constexpr double kNoLength = 1e-16;

  CorrectionForm form_;
  uword n_long_run_;
  vec row_;         // the explained difference, on all whitened regressors and its own shock
  mat levels_;      // the root of the long-run regressors and the difference, net of the short run
  vec left_;        // what the relations so far leave of the difference
  mat candidates_;  // the relations, net of those taken
};

}  // namespace

VarModel fit_restricted_relations(const VarData& data, Moments& moments, const mat& free) {
  const uword n = data.n_series();
  const LongRun& long_run = data.long_run;
  const mat root = moments.root();
  std::vector<LongRunEquation> equations;
  mat relations(n + data.exogenous.n_rows, n);
  for (uword i = 0; i < n; ++i) {
    checkpoint();
    equations.emplace_back(
        CorrectionForm(data, long_run, root, free_regressors(data, free, i), uvec{i}));
    relations.col(i) = equations[i].relation(relations.n_rows);
  }
  for (LongRunEquation& equation : equations) equation.consider(relations);
  uvec closed = long_run.stationary;
  while (closed.n_elem + long_run.unit_roots < n) {
    arma::rowvec total(n, arma::fill::zeros);
    for (const LongRunEquation& equation : equations) total += equation.gains();
    total(closed).fill(-1);
    const uword chosen = total.index_max();
    for (LongRunEquation& equation : equations) equation.adjust_to(chosen);
    closed = arma::join_cols(closed, uvec{chosen});
  }
  VarModel model{mat(n, data.n_regressors()), data.lags, mat()};
  for (uword i = 0; i < n; ++i) model.coefficients.row(i) = equations[i].coefficients();
  model.sigma = moments.cross_product(residual_weights(model)) / data.rows.n_elem;
  // Zeros can make two relations' adjustments alike, which adds a root.
  model.unit_roots = std::max(count_unit_roots(model), long_run.unit_roots);
  return model;
}

}  // namespace varcause
