// The chain's moves between the ways in which a pair can be related. Each of those needs other lags
// and leaves another variance, so Gibbs steps alone would keep the first that they find.
#include "structure/chain.h"

#include "numeric/dense.h"

namespace varcause {
namespace {

// A proposed variance scatters this many times more than its posterior. A larger value is rejected
// more often; a smaller one cannot leave a state that lies in its tail.
constexpr double kProposalWidening = 1.4;

}  // namespace

JointChain::Side JointChain::side_of(uword effect, uword other) const {
  Side side{Tie::kNone, kZero, {}, shocks_.equation(effect)};
  if (links(effect, other)) {
    side.tie = Tie::kLink;
    side.component = equations_.state(effect, link_regressor(other));
  } else if (shared(effect, other) != kZero) {
    side.tie = Tie::kShared;
    side.component = shared(effect, other);
  }
  side.lags.reserve(k_ / n_);
  for (uword c = other; c < k_; c += n_) side.lags.push_back(equations_.state(effect, c));
  return side;
}

// Without a side, the equation gets nothing from the other series.
void JointChain::mark_side(uword effect, uword other, const Side* side) {
  mark_tie(effect, other, side ? side->tie : Tie::kNone, side ? side->component : kZero);
  for (uword c = other, lag = 0; c < k_; c += n_, ++lag)
    equations_.mark(effect, c, side ? side->lags[lag] : kZero);
}

// By Tie: the residual variance with that tie and all lags of the other series, by least squares.
// The equation must hold nothing from that series.
std::array<double, 3> JointChain::likely_variances(uword effect, uword other) {
  std::vector<uword>& used = indices_;
  used.clear();
  for (uword first = 0; first <= k_; first += n_) {
    for (uword cause = 0, c = first; cause < n_; ++cause, ++c) {
      const bool in_pair = c < k_ && (cause == effect || cause == other);
      if (in_pair ? problem_.allowed.at(c, effect) != 0 : equations_.state(effect, c) != kZero)
        used.push_back(c);
    }
  }
  terms_.append_regressors(effect, used);
  for (uword factor = 0; factor < loads_.n_cols; ++factor) used.push_back(factor_regressor(factor));
  for (uword j = 0; j < n_; ++j) {
    if (shared(effect, j) != kZero) used.push_back(shared_regressor(j));
  }
  const uword given = used.size();
  used.insert(used.end(), {link_regressor(effect), link_regressor(other), shared_regressor(other)});
  const uword size = used.size();
  root_.resize(std::size_t{size} * size);
  for (uword j = 0; j < size; ++j) {
    for (uword i = j; i < size; ++i) root_[j * size + i] = shocks_.gram().at(used[i], used[j]);
  }
  std::array<double, 3> variances{1, 1, 1};
  if (!partial_cholesky(root_.data(), size, given)) return variances;
  const double* net = &root_[given * (size + 1)];
  for (uword tie = 0; tie < variances.size(); ++tie) {
    const double pivot = net[tie * (size + 1)];
    const double squares = net[0] - (tie > 0 ? net[tie] * net[tie] / pivot : 0);
    const double df = std::max(problem_.rows - given - (tie > 0 ? 1 : 0), 1.0);
    if (pivot > 0 && squares > 0) variances[tie] = squares / df;
  }
  return variances;
}

// Builds an equation's side step by step: its variance, its tie, then each lag given those before.
// Returns the log of the posterior over the chance of those steps (Rosenbluth's weight). To
// `retrace` is to take the steps that lead to `side`; otherwise they are drawn, and fill it in.
double JointChain::grow_side(uword effect, uword other, Side& side, double likely_variance,
                             bool retrace) {
  mark_side(effect, other, nullptr);
  double& variance = side.equation.variance;
  const double spread = kProposalWidening / std::sqrt(variance_shape());
  if (!retrace) variance = likely_variance * std::exp(spread * stream_.normal());
  const double distance = std::log(variance / likely_variance) / spread;
  open(effect, variance);
  // The marginal likelihood is a density in the logarithm of the variance.
  const double squares = shocks_.gram().at(link_regressor(effect), link_regressor(effect));
  Odds weight = regression_.bayes_factor();
  weight.exponent +=
      (distance * distance - squares / variance) / 2 - variance_shape() * std::log(variance);
  const auto step = [&](const ComponentOdds& odds, Component& component) {
    weight *= sum_of(odds);
    if (!retrace) component = static_cast<Component>(pick_by_odds(odds, stream_));
  };
  if (side.tie != Tie::kNone) {
    ComponentOdds odds = weigh_tie(effect, other, side.tie);
    odds[kZero] = Odds::impossible();
    step(odds, side.component);
    add_tie(effect, other, side.tie, side.component);
  }
  side.lags.resize(k_ / n_, kZero);
  for (uword c = other, lag = 0; c < k_; c += n_, ++lag) {
    if (!equations_.is_candidate(effect, c)) continue;
    step(equations_.weigh(effect, c), side.lags[lag]);
    equations_.set_state(effect, c, side.lags[lag]);
  }
  if (!retrace) side.equation.coefficients = regression_.draw(stream_);
  return weight.log();
}

// Marks a new side in place of the old, and returns the log of its odds of being accepted.
double JointChain::replace_side(uword effect, uword other, Side& old, Side& next) {
  shocks_.condition_on_others(effect);
  mark_side(effect, other, nullptr);
  const std::array<double, 3> likely = likely_variances(effect, other);
  const double old_weight = grow_side(effect, other, old, likely[static_cast<int>(old.tie)], true);
  return grow_side(effect, other, next, likely[static_cast<int>(next.tie)], false) - old_weight;
}

void JointChain::change_tie(uword effect, uword other, Tie tie) {
  Side old = side_of(effect, other);
  Side next{tie, kZero, {}, {}};
  const double log_odds = replace_side(effect, other, old, next);
  if (std::log(stream_.uniform()) < log_odds) {
    shocks_.set_equation(effect, next.equation);
  } else {
    mark_side(effect, other, &old);
  }
}

// The path leads through the unrelated pair, and is accepted or undone as a whole.
void JointChain::reverse_link(uword effect, uword cause) {
  Side linked = side_of(effect, cause);
  equations_.mark(effect, link_regressor(cause), kZero);
  const bool closes_cycle = descendants(cause)[effect];
  mark_side(effect, cause, &linked);
  if (closes_cycle) return;
  Side released{Tie::kNone, kZero, {}, {}};
  double log_odds = replace_side(effect, cause, linked, released);
  shocks_.set_equation(effect, released.equation);
  Side leading = side_of(cause, effect);
  Side following{Tie::kLink, kZero, {}, {}};
  log_odds += replace_side(cause, effect, leading, following);
  if (std::log(stream_.uniform()) < log_odds) {
    shocks_.set_equation(cause, following.equation);
    return;
  }
  mark_side(cause, effect, &leading);
  mark_side(effect, cause, &linked);
  shocks_.condition_on_others(effect);
  shocks_.set_equation(effect, linked.equation);
}

// No move changes which pairs are related, so each is proposed as often as its reverse.
void JointChain::move_pairs() {
  std::vector<std::pair<uword, uword>> pairs;
  for (uword second = 0; second < n_; ++second) {
    for (uword first = 0; first < second; ++first) {
      if (related(first, second)) pairs.emplace_back(first, second);
    }
  }
  stream_.shuffle(pairs);
  pairs.resize(std::min<std::size_t>(pairs.size(), n_));
  for (auto [effect, cause] : pairs) {
    if (stream_.sign() < 0) std::swap(effect, cause);
    const bool may_link = equations_.is_candidate(effect, link_regressor(cause));
    if (links(effect, cause)) {
      change_tie(effect, cause, Tie::kShared);
    } else if (may_link && links(cause, effect)) {
      reverse_link(cause, effect);
    } else if (may_link && !descendants(effect)[cause]) {
      change_tie(effect, cause, Tie::kLink);
    }
  }
}

}  // namespace varcause
