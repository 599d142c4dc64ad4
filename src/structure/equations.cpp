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
      lags_in_(n_, n_, arma::fill::zeros) {}

double Equations::open(uword effect) {
  double log_factor = 0;
  const auto add = [&](uword c, Normal prior) {
    log_factor += regression_.evidence(c).log_bayes_factor(prior);
    regression_.add(c, prior);
  };
  for (uword c = 0; c < width_; ++c) {
    if (c % n_ == effect && problem_.allowed.at(c, effect) != 0 && scale_of(c) == kOrdinary)
      add(c, own_prior_.at(effect, own_lag(c)));
    if (state(effect, c) != kZero) add(c, slab(state(effect, c), c));
  }
  if (corrections_[effect] != kRandomWalk) add(effect, correction_prior(corrections_[effect]));
  return log_factor;
}

void Equations::mark(uword effect, uword c, Component next) {
  const Component previous = std::exchange(states_[effect * width_ + c], next);
  lags_in_.at(effect, c % n_) += (next != kZero ? 1 : 0) - (previous != kZero ? 1 : 0);
}

void Equations::set_state(uword effect, uword c, Component next) {
  const Component previous = state(effect, c);
  if (previous == next) return;
  if (previous != kZero) regression_.remove(c);
  if (next != kZero) regression_.add(c, slab(next, c));
  mark(effect, c, next);
}

Context Equations::context_of(uword effect, uword c) const {
  const uword cause = c % n_;
  if (lags_in_.at(effect, cause) > (state(effect, c) != kZero ? 1 : 0)) return kExistingEdge;
  if (problem_.required.at(effect, cause) != 0) return kRequiredEdge;
  return lags_in_.at(cause, effect) > 0 ? kFeedbackEdge : kNewEdge;
}

void Equations::weigh(uword effect, uword c, double* log_odds) const {
  const Evidence evidence = regression_.evidence(c);
  const Context context = context_of(effect, c);
  const Normal positive = slab(kPositive, c);
  const double for_positive = evidence.log_bayes_factor(positive);
  const uword lag = c / n_;
  log_odds[0] = prior_.log_odds(kPositive, lag, context) + for_positive;
  log_odds[1] =
      prior_.log_odds(kNegative, lag, context) + for_positive + evidence.gain_if_mirrored(positive);
  log_odds[2] =
      prior_.log_odds(kDiffuse, lag, context) + evidence.log_bayes_factor(slab(kDiffuse, c));
}

// Takes one lag out and puts one back anywhere. Without this move the chain would rarely pass
// between two correlated causes that explain the same thing.
void Equations::relocate(uword effect) {
  std::vector<uword> active;
  for (uword c = 0; c < k_; ++c) {
    if (state(effect, c) != kZero) active.push_back(c);
  }
  if (active.empty()) return;
  set_state(effect, active[stream_.below(active.size())], kZero);
  weights_.assign(std::size_t{3} * k_, -arma::datum::inf);
  for (uword c = 0; c < k_; ++c) {
    if (is_candidate(effect, c) && state(effect, c) == kZero) weigh(effect, c, &weights_[3 * c]);
  }
  const uword chosen = stream_.pick_by_log_weight(weights_);
  set_state(effect, chosen / 3, static_cast<Component>(chosen % 3 + 1));
}

// The own level is in or out. A relation needs it and another level at once, which single steps
// would be slow to find, so it starts in.
void Equations::weigh_own_level(uword effect) {
  // More sweeps use up the burn-in; fewer drop the level before its relation is found.
  constexpr uword kHeldSweeps = 8;
  std::array<double, kCorrections> log_odds = log_correction_odds_;
  for (const Correction speed : {kFast, kSlow})
    log_odds[speed] += regression_.evidence(effect).log_bayes_factor(correction_prior(speed));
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
  if (scale_of(effect) == kLevel && problem_.allowed.at(effect, effect) != 0)
    weigh_own_level(effect);
  for (uword c = 0; c < k_; ++c) {
    if (!is_candidate(effect, c)) continue;
    std::array<double, kComponents> log_odds{};
    weigh(effect, c, &log_odds[1]);
    set_state(effect, c, static_cast<Component>(stream_.pick_by_log_weight(log_odds)));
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
    std::array<double, 2> log_odds{
        0, prior_.log_odds(kDiffuse, c / n_, context_of(effect, c)) +
               prior_.log_odds(kDiffuse, next / n_, kExistingEdge) +
               regression_.evidence(c).log_bayes_factor(prior) +
               regression_.evidence_after(c, prior, next).log_bayes_factor(slab(kDiffuse, next))};
    if (stream_.pick_by_log_weight(log_odds) == 0) continue;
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
        ++counts.edges_at_lag[c / n_];
        counts.sizes[scale_of(c)].add(state(effect, c), coefficients.at(c, effect));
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
    if (scale_of(c) == kOrdinary) own.at(c % n_, own_lag(c)) = coefficients.at(c, c % n_);
  }
  own_prior_.update(own, stream_);
}

}  // namespace varcause
