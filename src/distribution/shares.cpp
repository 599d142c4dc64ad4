#include "distribution/shares.h"

#include <optional>

#include "distribution/lanes.h"
#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "numeric/markov.h"
#include "var/ordering.h"
#include "var/roots.h"
#include "var/trends.h"

namespace varcause {
namespace {

// All n! orderings are tried up to this many series. More take far longer; fewer give ranges that
// are only sampled.
constexpr uword kMaxExhaustive = 7;
// The multiplications to spend on sampled orderings, and the bounds on their number. Larger values
// take longer; smaller ones understate the range.
constexpr double kOrderingBudget = 1e10;
constexpr double kFewestOrderings = 4.0;
constexpr double kMostOrderings = 1000.0;

// One ordering costs about n^4 multiplications, so large systems get fewer.
uword affordable_orderings(uword n) {
  return static_cast<uword>(
      std::clamp(kOrderingBudget / std::pow(n, 4), kFewestOrderings, kMostOrderings));
}

}  // namespace

mat trace_shares(const mat& influence, const Tracing& tracing) {
  return times(tracing.starts, tracing.steps == 0 ? markov_limit(influence)
                                                  : markov_power(influence, tracing.steps));
}

OrderingRange range_over_orderings(const ShareMap& influence, Shocks shocks,
                                   const Tracing& tracing) {
  uvec& order = shocks.order;
  const uword n = order.n_elem;
  OrderingRange range{vec(n, arma::fill::ones), vec(n, arma::fill::zeros), 0, n <= kMaxExhaustive};
  const auto include_order = [&] {
    checkpoint();
    const vec shares = trace_shares(influence(shocks), tracing).t();
    range.lowest = arma::min(range.lowest, shares);
    range.highest = arma::max(range.highest, shares);
    ++range.orderings;
  };
  if (range.exhaustive) {
    order = index_range(0, n);
    do {
      include_order();
    } while (std::next_permutation(order.begin(), order.end()));
    return range;
  }
  // Rotations put each series first once and last once, which is where extremes tend to be.
  Stream stream(0, 0);
  while (range.orderings < affordable_orderings(n)) {
    include_order();
    std::rotate(order.begin(), order.begin() + 1, order.end());
    if (range.orderings % n == 0) stream.shuffle(order);
  }
  return range;
}

Draws bootstrap_shares(const VarData& data, const Shocks& shocks, const Horizon& horizon,
                       const Tracing& tracing, const Resampling& resampling) {
  const uword width = tracing.starts.n_elem;
  const Job& job = resampling.job;
  const ShockReplicates replicates(data, shocks, resampling);
  std::optional<LaneBatch> batch;
  if (LaneBatch::applies(data, shocks, horizon))
    batch.emplace(data, replicates.sampler(), resampling.bias, shocks.order, horizon.steps);
  const uword group = batch ? vector_lanes() : 1;
  const auto replicate = [&, batch, own = replicates](uword index, Stream& stream,
                                                      vec& out) mutable {
    const uword lane = (index - job.first) % group;
    if (batch && lane == 0) batch->run(job.seed, index);
    mat influence = batch ? batch->influence(lane) : mat();
    if (influence.is_empty()) {
      const auto [model, found] = own.draw(stream);
      const bool stable = is_stable(model);
      influence = variance_shares(model, found, horizon.given_stability(stable));
      out[width] = stable ? 0 : 1;
    }
    out.head(width) = arma::vectorise(trace_shares(influence, tracing));
  };
  return run_tasks(job, width + 1, replicate, group);
}

vec shares_from_scratch(const VarModel& model, Shocks& shocks, const Horizon& horizon,
                        bool choose_order) {
  const bool stable = is_stable(model);
  const Horizon span = horizon.given_stability(stable);
  mat influence;
  if (choose_order) {
    const ShareMap shares = share_map(model, span);
    shocks.order = default_order(shares, shocks.order);
    influence = shares(shocks);
  } else {
    influence = variance_shares(model, shocks, span);
  }
  return arma::join_cols(arma::mean(markov_limit(influence), 0).t(), vec{stable ? 0.0 : 1.0});
}

}  // namespace varcause
