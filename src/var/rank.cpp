#include "var/rank.h"

#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "var/cointegration.h"
#include "var/fit.h"

namespace varcause {
namespace {

// A drift's likelihood ratio must exceed its mean by this many times the log of the rows. A larger
// value misses drifts; a smaller one gives them to samples that should have none.
constexpr int kDriftPenalty = 2;
// Longer lags may cut the rows by at most this factor. A larger one costs power; a smaller one more
// often keeps too short an order.
constexpr int kMostRowReduction = 2;

// The statistics' law depends on whether the series drift, and an estimated drift is never zero. So
// samples get one only if the data show it clearly.
VarModel sampling_model(const VarData& data, const uvec& restricted, uword rank, bool drift) {
  const mat root = Moments(data).root();
  const uword trends = data.n_series() - rank;
  const ErrorCorrection stated(data, {0, restricted}, root);
  if (!drift) return stated.model(trends);
  const ErrorCorrection level(data, {0, uvec{0}}, root);
  const double evidence = arma::accu(level.gains().tail(trends) - stated.gains().tail(trends));
  return (evidence > trends + kDriftPenalty * std::log(data.rows.n_elem) ? stated : level)
      .model(trends);
}

// With lags 1 to `order`, on the rows that have them.
VarData with_longer_memory(VarData data, uword order) {
  const uword extra = order - data.lags.back();
  uvec complete(data.rows.n_elem, arma::fill::zeros);
  for (uword i = extra; i < complete.n_elem; ++i)
    complete[i] = data.rows[i] - data.rows[i - extra] == extra ? 1 : 0;
  if (kMostRowReduction * arma::accu(complete) < complete.n_elem) return data;
  data.rows = data.rows(arma::find(complete)).eval();
  data.lags = index_range(1, order);
  return data;
}

}  // namespace

mat own_root_gains(const VarData& data) {
  // One series of a system has a longer memory than the system. More lags cost power; fewer leave
  // serial correlation, which distorts the level.
  constexpr uword kLeastOrder = 3;
  const bool lengthen = data.lags.back() < kLeastOrder && data.lags.front() == 1;
  mat gains(data.n_series(), 2, arma::fill::zeros);
  for (uword i = 0; i < gains.n_rows; ++i) {
    checkpoint();
    VarData own = subsystem(data, uvec{i});
    if (lengthen) own = with_longer_memory(std::move(own), kLeastOrder);
    const mat root = Moments(own).root();
    if (own.rows.n_elem <= root.n_rows || !(root.diag().min() > 0)) continue;
    // Backwards, the oldest lag is explained and the current value is the last regressor.
    const uword terms = own.exogenous.n_rows;
    const uword last = root.n_rows - 1;
    const uvec backwards =
        arma::join_cols(index_range(0, terms), arma::reverse(index_range(terms, last - terms - 1)),
                        uvec{last, last - 1});
    gains(i, 0) = ErrorCorrection(own, {}, root).gains()[0];
    gains(i, 1) = ErrorCorrection(own, {}, root.rows(backwards)).gains()[0];
  }
  return gains;
}

Draws bootstrap_rank(const VarData& data, const uvec& restricted, uword rank, bool drift,
                     const Resampling& resampling) {
  const VarModel model = sampling_model(data, restricted, rank, drift);
  mat residuals = var_residuals(data, model);
  residuals.each_col() -= arma::mean(residuals, 1);
  return bootstrap_samples(
      data, {model, residuals}, resampling, 2, [&](const VarData& sample, vec& out) {
        const mat root = Moments(sample, kReplicatePivot).root();
        const vec gains = ErrorCorrection(sample, {0, restricted}, root).gains();
        out = {arma::accu(gains.tail(gains.n_elem - rank)), gains[rank]};
      });
}

uvec stationary_series(const VarData& data, const uvec& candidates, uword unit_roots,
                       double critical) {
  const uword n = data.n_series();
  if (unit_roots == n || candidates.is_empty()) return {};
  // Net of the short run, the question is one about a VAR(1) without terms.
  const CorrectionForm form(data, {}, Moments(data).root(), index_range(0, data.n_regressors()),
                            index_range(0, n));
  mat root = form.root.submat(form.n_short, form.n_short, arma::size(2 * n, 2 * n));
  root.tail_rows(n) += root.head_rows(n);
  const VarData shape{mat(n, 0), mat(), data.rows, uvec{1}, mat()};
  const auto deviance = [&](const uvec& held) {
    checkpoint();
    return arma::accu(
        ErrorCorrection(shape, {0, {}, held}, root).gains().tail(unit_roots + held.n_elem));
  };
  vec alone(candidates.n_elem);
  for (uword i = 0; i < alone.n_elem; ++i) alone[i] = deviance(uvec{candidates[i]});
  uvec held;
  double current = deviance(held);
  for (const uword i : uvec(arma::sort_index(alone))) {
    if (held.n_elem + unit_roots == n) break;
    const uvec more = arma::join_cols(held, uvec{candidates[i]});
    const double next = deviance(more);
    if (next - current > critical) continue;
    held = more;
    current = next;
  }
  return held;
}

}  // namespace varcause
