#include "structure/equations.h"

namespace varcause {
namespace {

// The coefficient of a series with a unit root on its own level, if it corrects that. A wider prior
// favours the random walk; a narrower one misses other speeds of adjustment.
constexpr Normal kFastCorrection{-0.4, 0.09};
// Where the rank is open it may also be slow: about this much over the number of rows, which no
// test can tell from zero. A smaller value is a random walk in all but name.
constexpr double kSlowCorrection = 12;
// The shapes of the rates of random walks, fast and slow corrections. Smaller ones expect all
// series to be alike.
constexpr std::array<double, 3> kCorrectionShapes{0.5, 0.25, 0.25};

}  // namespace

Equations::Equations(const Problem& problem, SweptRegression& regression, Stream& stream)
    : problem_(problem),
      regression_(regression),
      stream_(stream),
      n_(problem.n_series()),
      k_(problem.n_lagged()),
      width_(problem.allowed.n_rows),
      prior_(n_, width_ / n_, problem.rows, arma::any(problem.integrated),
             problem.acts_within_period(), problem.positive_share),
      own_prior_(n_, k_ / n_),
      states_(std::size_t{width_} * n_, kZero),
      corrections_(n_, kRandomWalk),
      log_correction_odds_{0, problem.log_correcting_odds, -arma::datum::inf},
      lags_in_(n_, n_, arma::fill::zeros) {
  for (uword c = 0; c < width_; ++c) {
    const Scale lagged = c < n_ && problem.integrated[c] != 0 ? kLevel : kOrdinary;
    columns_.push_back({c % n_, c / n_, c < k_ ? lagged : kSamePeriod});
  }
}

void Equations::open(uword effect) {
  for (uword c = 0; c < width_; ++c) {
    if (state(effect, c) != kZero) regression_.add(c, slab(state(effect, c), c));
    const bool is_own_lag = columns_[c].cause == effect && columns_[c].scale == kOrdinary;
    if (is_own_lag && problem_.allowed.at(c, effect) != 0)
      regression_.add(c, own_prior_.at(effect, own_lag(c)));
  }
  if (corrections_[effect] != kRandomWalk)
    regression_.add(effect, correction_prior(corrections_[effect]));
}

void Equations::mark(uword effect, uword c, Component next) {
  const Component previous = std::exchange(states_[effect * width_ + c], next);
  lags_in_.at(effect, columns_[c].cause) += (next != kZero ? 1 : 0) - (previous != kZero ? 1 : 0);
}

void Equations::set_state(uword effect, uword c, Component next) {
  const Component previous = state(effect, c);
  if (previous == next) return;
  if (previous != kZero) regression_.remove(c);
  if (next != kZero) regression_.add(c, slab(next, c));
  mark(effect, c, next);
}

inline Context Equations::context_of(uword effect, uword c) const {
  const uword cause = columns_[c].cause;
  if (lags_in_.at(effect, cause) > (state(effect, c) != kZero ? 1 : 0)) return kExistingEdge;
  if (problem_.required.at(effect, cause) != 0) return kRequiredEdge;
  return lags_in_.at(cause, effect) > 0 ? kFeedbackEdge : kNewEdge;
}

ComponentOdds Equations::weigh(uword effect, uword c) const {
  ComponentOdds odds = prior_.sizes(columns_[c].scale).weigh(regression_.evidence(c));
  const Context context = context_of(effect, c);
  for (const Component component : {kPositive, kNegative, kDiffuse})
    odds[component].exponent += prior_.log_odds(component, columns_[c].lag, context);
  return odds;
}

// Takes one lag out and puts one back anywhere. Without this move the chain would rarely pass
// between two correlated causes that explain the same thing.
void Equations::relocate(uword effect) {
  choices_.clear();
  for (uword c = 0; c < k_; ++c) {
    if (state(effect, c) != kZero) choices_.push_back(c);
  }
  if (choices_.empty()) return;
  set_state(effect, choices_[stream_.below(choices_.size())], kZero);
  choices_.clear();
  choice_odds_.clear();
  for (uword c = 0; c < k_; ++c) {
    if (!is_candidate(effect, c) || state(effect, c) != kZero) continue;
    choices_.push_back(c);
    const ComponentOdds odds = weigh(effect, c);
    for (const Component component : {kPositive, kNegative, kDiffuse})
      choice_odds_.add(odds[component]);
  }
  const uword chosen = choice_odds_.pick(stream_);
  set_state(effect, choices_[chosen / 3], static_cast<Component>(chosen % 3 + 1));
}

// The own level is in or out. A relation needs it and another level at once, which single steps
// would be slow to find, so it starts in.
void Equations::weigh_own_level(uword effect) {
  // More sweeps use up the burn-in; fewer drop the level before its relation is found.
  constexpr uword kHeldSweeps = 8;
  std::array<double, kCorrections> log_odds = log_correction_odds_;
  for (const Correction speed : {kFast, kSlow})
    log_odds[speed] += regression_.evidence(effect).bayes_factor(correction_prior(speed)).log();
  const auto next =
      sweeps_ < kHeldSweeps ? kFast : static_cast<Correction>(stream_.pick_by_log_weight(log_odds));
  const Correction previous = std::exchange(corrections_[effect], next);
  if (next == previous) return;
  if (previous != kRandomWalk) regression_.remove(effect);
  if (next != kRandomWalk) regression_.add(effect, correction_prior(next));
}

Normal Equations::correction_prior(Correction speed) const {
  const double slow = kSlowCorrection / problem_.rows;
  return speed == kFast ? kFastCorrection : Normal{-slow, slow * slow / 4};
}

void Equations::learn_correction_odds() {
  std::array<double, kCorrections> shapes = kCorrectionShapes;
  for (uword series = 0; series < n_; ++series)
    shapes[corrections_[series]] += problem_.integrated[series];
  for (uword i = 0; i < kCorrections; ++i)
    log_correction_odds_[i] = std::log(stream_.gamma(shapes[i]));
}

void Equations::update_lags(uword effect) {
  if (columns_[effect].scale == kLevel && problem_.allowed.at(effect, effect) != 0)
    weigh_own_level(effect);
  for (uword c = 0; c < k_; ++c) {
    if (is_candidate(effect, c))
      set_state(effect, c, static_cast<Component>(pick_by_odds(weigh(effect, c), stream_)));
  }
  relocate(effect);
}

void Equations::update_lag_pairs(uword effect) {
  for (uword c = 0; c + n_ < k_; ++c) {
    const uword next = c + n_;
    const Component both = state(effect, c);
    if (!is_candidate(effect, c) || !is_candidate(effect, next)) continue;
    if (state(effect, next) != both || (both != kZero && both != kDiffuse)) continue;
    for (const uword lag : {c, next}) set_state(effect, lag, kZero);
    const Normal prior = slab(kDiffuse, c);
    const Odds prior_odds{prior_.log_odds(kDiffuse, columns_[c].lag, context_of(effect, c)) +
                          prior_.log_odds(kDiffuse, columns_[next].lag, kExistingEdge)};
    const Odds both_in =
        prior_odds * regression_.evidence(c).bayes_factor(prior) *
        regression_.evidence_after(c, prior, next).bayes_factor(slab(kDiffuse, next));
    if (pick_by_odds(std::array{Odds{}, both_in}, stream_) == 0) continue;
    for (const uword lag : {c, next}) set_state(effect, lag, kDiffuse);
  }
}

GraphTally Equations::tally(const mat& coefficients) const {
  GraphTally counts;
  counts.edges_at_lag.resize(width_ / n_);
  for (uword effect = 0; effect < n_; ++effect) {
    for (uword cause = 0; cause < n_; ++cause) {
      for (uword c = cause; c < width_; c += n_) {
        if (state(effect, c) == kZero) continue;
        ++counts.edges_at_lag[columns_[c].lag];
        counts.sizes[columns_[c].scale].add(state(effect, c), coefficients.at(c, effect));
      }
      const uword present = lags_in_.at(effect, cause) > 0 ? 1 : 0;
      counts.edges += present;
      if (cause < effect && problem_.open.at(effect, cause) + problem_.open.at(cause, effect) > 0) {
        ++counts.pairs_with[present + (lags_in_.at(cause, effect) > 0 ? 1 : 0)];
      }
    }
  }
  return counts;
}

void Equations::end_sweep(const mat& coefficients) {
  ++sweeps_;
  prior_.update(tally(coefficients), stream_);
  if (problem_.open_rank) learn_correction_odds();
  mat own(n_, k_ / n_, arma::fill::zeros);
  for (uword c = 0; c < k_; ++c) {
    const uword series = columns_[c].cause;
    if (columns_[c].scale == kOrdinary) own.at(series, own_lag(c)) = coefficients.at(c, series);
  }
  own_prior_.update(own, stream_);
}

}  // namespace varcause
