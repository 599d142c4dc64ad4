// The chain's moves between the ways in which a pair can be related. Each of those needs other lags
// and leaves another variance, so Gibbs steps alone would keep the first that they find.
#include "structure/chain.h"

#include "numeric/dense.h"

namespace varcause {
namespace {

// A proposed variance scatters this many times more than its posterior. A larger value is rejected
// more often; a smaller one cannot leave a state that lies in its tail.
constexpr double kProposalWidening = 1.4;

// The log of the sum of the exponentials.
double log_total(const std::array<double, kComponents>& log_weights) {
  const double largest = *std::max_element(log_weights.begin(), log_weights.end());
  double total = 0;
  for (const double weight : log_weights) total += std::exp(weight - largest);
  return largest + std::log(total);
}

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
  for (uword c = other; c < k_; c += n_) side.lags.push_back(equations_.state(effect, c));
  return side;
}

// Without a side, the equation gets nothing from the other series.
void JointChain::mark_side(uword effect, uword other, const Side* side) {
  mark_tie(effect, other, side ? side->tie : Tie::kNone, side ? side->component : kZero);
  for (uword c = other; c < k_; c += n_)
    equations_.mark(effect, c, side ? side->lags[c / n_] : kZero);
}

// The residual variance with the tie and all lags of the other series, by least squares.
double JointChain::likely_variance(uword effect, uword other, Tie tie) const {
  std::vector<uword> used;
  for (uword c = 0; c < k_ + n_; ++c) {
    const bool in_pair = c < k_ && (c % n_ == effect || c % n_ == other);
    if (in_pair ? problem_.allowed.at(c, effect) != 0 : equations_.state(effect, c) != kZero)
      used.push_back(c);
  }
  terms_.append_regressors(effect, used);
  for (uword factor = 0; factor < loads_.n_cols; ++factor) used.push_back(factor_regressor(factor));
  for (uword j = 0; j < n_; ++j) {
    if (shared(effect, j) != kZero) used.push_back(shared_regressor(j));
  }
  if (tie != Tie::kNone)
    used.push_back(tie == Tie::kLink ? link_regressor(other) : shared_regressor(other));
  const double df = std::max(problem_.rows - static_cast<double>(used.size()), 1.0);
  used.push_back(link_regressor(effect));
  mat root = shocks_.gram()(uvec(used), uvec(used));
  if (!cholesky_in_place(root.memptr(), root.n_rows, 0)) return 1;
  return root.back() * root.back() / df;
}

// Builds an equation's side step by step: its variance, its tie, then each lag given those before.
// Returns the log of the posterior over the chance of those steps (Rosenbluth's weight). To
// `retrace` is to take the steps that lead to `side`; otherwise they are drawn, and fill it in.
double JointChain::grow_side(uword effect, uword other, Side& side, bool retrace) {
  mark_side(effect, other, nullptr);
  const double centre = likely_variance(effect, other, side.tie);
  const double spread = kProposalWidening / std::sqrt(variance_shape());
  if (!retrace) side.equation.variance = centre * std::exp(spread * stream_.normal());
  const double distance = std::log(side.equation.variance / centre) / spread;
  double log_weight = open(effect, side.equation.variance) + distance * distance / 2;
  const auto step = [&](std::array<double, kComponents>& log_odds, Component& component) {
    log_weight += log_total(log_odds);
    if (!retrace) component = static_cast<Component>(stream_.pick_by_log_weight(log_odds));
  };
  if (side.tie != Tie::kNone) {
    std::array<double, kComponents> log_odds{-arma::datum::inf};
    weigh_tie(effect, other, side.tie, &log_odds[1]);
    step(log_odds, side.component);
    add_tie(effect, other, side.tie, side.component);
  }
  side.lags.resize(k_ / n_, kZero);
  for (uword c = other; c < k_; c += n_) {
    if (!equations_.is_candidate(effect, c)) continue;
    std::array<double, kComponents> log_odds{};
    equations_.weigh(effect, c, &log_odds[1]);
    step(log_odds, side.lags[c / n_]);
    equations_.set_state(effect, c, side.lags[c / n_]);
  }
  if (!retrace) side.equation.coefficients = regression_.draw(stream_);
  return log_weight;
}

// Marks a new side in place of the old, and returns the log of its odds of being accepted.
double JointChain::replace_side(uword effect, uword other, Side& old, Side& next) {
  shocks_.condition_on_others(effect);
  const double old_weight = grow_side(effect, other, old, true);
  return grow_side(effect, other, next, false) - old_weight;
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
