#include "var/panel.h"

#include <utility>

#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "var/moments.h"
#include "var/response.h"
#include "var/roots.h"

namespace varcause {
namespace {

// In runs that are longer than this, the bias is too small for later responses to matter. A larger
// value costs time in every round; a smaller one leaves bias in persistent panels.
constexpr uword kLongestOverlap = 150;
// More rounds take longer where convergence is slow; fewer leave more fits unconverged.
constexpr int kMostCorrections = 200;
// Steps of the correction are relative to the residuals. It stops below the first, and has
// converged if it ends below the second, which is far under any standard error. Smaller values take
// more rounds and flag more fits; larger ones leave bias.
constexpr double kSmallestStep = 1e-8;
constexpr double kNegligibleStep = 1e-4;
// A step into instability shrinks by this factor, down to this share of it. A larger factor or a
// smaller share ends nearer the unit circle, and takes more tests of stability.
constexpr double kStepShrinkage = 0.7;
constexpr double kLeastStepShare = 0.01;

uword longest_run(const VarData& data, const std::vector<RowSpan>& runs) {
  uword longest = 1;
  for (const RowSpan run : runs) {
    longest = std::max(longest, data.rows[run.first + run.count - 1] - data.rows[run.first] + 1);
  }
  return longest;
}

void add_overlaps(const VarData& data, RowSpan run, const arma::rowvec& weights, vec& overlaps) {
  const double total = arma::accu(arma::square(weights));
  const uword* rows = data.rows.memptr() + run.first;
  for (uword later = 1; later < run.count; ++later) {
    const double share = weights[later] * weights[later] / total;
    for (uword earlier = later; earlier-- > 0 && rows[later] - rows[earlier] < overlaps.n_elem;) {
      overlaps[rows[later] - rows[earlier]] += share;
    }
  }
}

// Minus the expected cross-product of the shocks with the demeaned regressors.
mat expected_shortfall(const VarModel& model, const vec& overlaps) {
  const uword n = model.n_series();
  const mat responses = impulse_responses(model, model.sigma, overlaps.n_elem);
  mat shortfall(arma::size(model.coefficients), arma::fill::zeros);
  for (uword l = 0; l < model.lags.n_elem && model.lags[l] < overlaps.n_elem; ++l) {
    const uword steps = overlaps.n_elem - model.lags[l];
    const mat sum = times(responses.head_cols(steps), overlaps.tail(steps));
    shortfall.submat(0, model.n_exogenous() + l * n, arma::size(n, n)) =
        arma::reshape(sum, n, n).t();
  }
  return shortfall;
}

}  // namespace

std::vector<RowSpan> run_spans(const VarData& data) {
  std::vector<RowSpan> runs;
  for (uword i = 0; i < data.rows.n_elem; ++i) {
    if (i == 0 || data.panel.run[data.rows[i]] != data.panel.run[data.rows[i - 1]])
      runs.push_back({i, 0});
    ++runs.back().count;
  }
  return runs;
}

arma::rowvec row_weights(const VarData& data, RowSpan span) {
  arma::rowvec weights(span.count);
  for (uword i = 0; i < span.count; ++i)
    weights[i] = 1 / data.volatility_at(data.rows[span.first + i]);
  return weights;
}

void remove_run_means(const VarData& data, mat& columns) {
  for (const RowSpan run : run_spans(data)) {
    const mat basis = arma::normalise(row_weights(data, run));
    auto part = columns.cols(run.first, run.first + run.count - 1);
    part = net_of(part, basis);
  }
}

mat within_variables(const VarData& data, RowSpan run) {
  const mat basis = arma::normalise(row_weights(data, run));
  return net_of(stack_variables(data, run.first, run.count), basis);
}

mat PanelSums::gram() const { return within + times_transposed(totals, totals) / weight; }

PanelSums PanelSums::without(const PanelSums& part) const {
  PanelSums rest{within - part.within, totals - part.totals, weight - part.weight,
                 free_rows - part.free_rows, overlaps};
  rest.overlaps.head(part.overlaps.n_elem) -= part.overlaps;
  return rest;
}

PanelSums sum_runs(const VarData& data, const std::vector<RowSpan>& runs, uword first, uword end) {
  const uword size = data.n_regressors() + data.n_series();
  const std::vector<RowSpan> chosen(runs.begin() + first, runs.begin() + end);
  PanelSums sums{mat(size, size, arma::fill::zeros), vec(size, arma::fill::zeros), 0, 0,
                 vec(std::min(longest_run(data, chosen), kLongestOverlap), arma::fill::zeros)};
  for (const RowSpan run : chosen) {
    checkpoint();
    const arma::rowvec weights = row_weights(data, run);
    const double weight = arma::accu(arma::square(weights));
    mat variables = stack_variables(data, run.first, run.count);
    const mat totals = times_transposed(variables, weights);
    variables -= times(totals / weight, weights);
    add_gram(columns_of(variables), size, run.count, sums.within.memptr());
    sums.totals += totals;
    sums.weight += weight;
    sums.free_rows += run.count - 1.0;
    add_overlaps(data, run, weights, sums.overlaps);
  }
  mirror_lower(sums.within);
  return sums;
}

NickellCorrection correct_nickell_bias(const VarData& data, const PanelSums& sums, mat& root) {
  const uword n = data.n_series();
  const uword k = data.n_regressors();
  const double df = sums.free_rows + 1 - k;
  const mat inverse = invert_lower(root.submat(0, 0, arma::size(k, k)));
  // The change in the coefficients, in the basis in which the regressors are orthonormal.
  mat change(n, k, arma::fill::zeros);
  if (df < 1 || !inverse.is_finite()) return {change, false};
  const mat explained = root.submat(k, 0, arma::size(n, k));
  const mat residual_root = root.submat(k, k, arma::size(n, n));
  const mat scatter = times_transposed(residual_root, residual_root);
  const auto model_after = [&](const mat& trial) {
    return VarModel{times(explained + trial, inverse), data.lags,
                    (scatter + times_transposed(trial, trial)) / df};
  };
  double last_step = arma::datum::inf;
  bool stable = true;
  for (int round = 0; round < kMostCorrections && stable && last_step > kSmallestStep; ++round) {
    checkpoint();
    const mat step =
        times_transposed(expected_shortfall(model_after(change), sums.overlaps), inverse) - change;
    const double length = std::sqrt(arma::accu(arma::square(step)) / arma::trace(scatter));
    // Near a unit root there may be no solution, or no stable one. The nearest approach then
    // stands.
    if (!(length < last_step)) break;
    double share = 1;
    while (share > kLeastStepShare && !is_stable(model_after(change + share * step)))
      share *= kStepShrinkage;
    if (share > kLeastStepShare) change += share * step;
    stable = share == 1;
    last_step = length;
  }
  root.submat(k, 0, arma::size(n, k)) += change;
  root.submat(k, k, arma::size(n, n)) = lower_root(arma::join_rows(residual_root, change));
  return {times(change, inverse), last_step < kNegligibleStep};
}

}  // namespace varcause
