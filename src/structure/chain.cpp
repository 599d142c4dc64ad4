#include "structure/chain.h"

#include "numeric/interrupt.h"
#include "structure/direction.h"

namespace varcause {

JointChain::JointChain(const Problem& problem, bool full, Stream& stream)
    : problem_(problem),
      stream_(stream),
      n_(problem.n_series()),
      k_(problem.n_lagged()),
      shocks_(problem, full),
      regression_(shocks_.gram()),
      equations_(problem, regression_, stream),
      shared_prior_(problem.rows),
      shared_(std::size_t{n_} * n_, full ? kDiffuse : kZero),
      link_shapes_(n_, n_, arma::fill::zeros),
      shared_shapes_(n_, n_, arma::fill::zeros) {
  for (uword i = 0; i < n_; ++i) shared_[i * n_ + i] = kZero;
  for (uword effect = 0; effect < n_ && full; ++effect) {
    for (uword c = 0; c < k_; ++c) {
      if (equations_.is_candidate(effect, c)) equations_.mark(effect, c, kDiffuse);
    }
  }
}

void JointChain::sweep() {
  for (uword effect = 0; effect < n_; ++effect) update_equation(effect);
  move_pairs();
  equations_.end_sweep(shocks_.coefficients());
  learn_shared_prior();
  shocks_.refresh();
}

// Of the inverse-gamma posterior of an equation's variance. The prior is flat, as it must be to
// agree among the equations.
double JointChain::variance_shape() const { return std::max(problem_.rows / 2 - 1, 1.0); }

// Along the links within the period, the series itself included.
std::vector<bool> JointChain::descendants(uword series) const {
  std::vector<bool> reached(n_, false);
  std::vector<uword> frontier{series};
  reached[series] = true;
  while (!frontier.empty()) {
    const uword cause = frontier.back();
    frontier.pop_back();
    for (uword effect = 0; effect < n_; ++effect) {
      if (reached[effect] || !links(effect, cause)) continue;
      reached[effect] = true;
      frontier.push_back(effect);
    }
  }
  return reached;
}

void JointChain::mark_tie(uword effect, uword other, Tie tie, Component component) {
  equations_.mark(effect, link_regressor(other), tie == Tie::kLink ? component : kZero);
  shared_[effect * n_ + other] = tie == Tie::kShared ? component : kZero;
  shared_[other * n_ + effect] = shared_[effect * n_ + other];
}

void JointChain::add_tie(uword effect, uword other, Tie tie, Component component) {
  mark_tie(effect, other, tie, component);
  const uword link = link_regressor(other);
  if (tie == Tie::kLink) regression_.add(link, equations_.slab(component, link));
  if (tie == Tie::kShared) regression_.add(shared_regressor(other), shared_prior_.slab(component));
}

// Writes the log posterior odds of the tie's three components, against an unrelated pair.
void JointChain::weigh_tie(uword effect, uword other, Tie tie, double* log_odds) const {
  if (tie == Tie::kLink) equations_.weigh(effect, link_regressor(other), log_odds);
  const Evidence evidence = regression_.evidence(shared_regressor(other));
  for (const Component component : {kPositive, kNegative, kDiffuse}) {
    if (tie == Tie::kShared) {
      *log_odds = shared_prior_.log_probability(component) +
                  evidence.log_bayes_factor(shared_prior_.slab(component));
    }
    const mat& shapes = tie == Tie::kLink ? link_shapes_ : shared_shapes_;
    *log_odds++ += shapes.at(effect, other) - shared_prior_.log_probability(kZero);
  }
}

// Fills the regression with what the equation holds. Returns the log of its marginal likelihood,
// as a density in the logarithm of the variance.
double JointChain::open(uword effect, double variance) {
  const double weight = 1 / variance;
  const uword response = link_regressor(effect);
  regression_.reset(weight, weight * shocks_.gram().col(response));
  double log_likelihood = equations_.open(effect) - variance_shape() * std::log(variance) -
                          weight * shocks_.gram().at(response, response) / 2;
  for (uword other = 0; other < n_; ++other) {
    if (shared(effect, other) == kZero) continue;
    const Normal prior = shared_prior_.slab(shared(effect, other));
    log_likelihood += regression_.evidence(shared_regressor(other)).log_bayes_factor(prior);
    regression_.add(shared_regressor(other), prior);
  }
  return log_likelihood;
}

void JointChain::update_tie(uword effect, uword other, bool may_link) {
  if (links(effect, other)) regression_.remove(link_regressor(other));
  if (shared(effect, other) != kZero) regression_.remove(shared_regressor(other));
  mark_tie(effect, other, Tie::kNone, kZero);
  // No tie, then the components of a link, then those of a shared shock.
  std::array<double, 7> log_odds{};
  log_odds.fill(-arma::datum::inf);
  log_odds[0] = 0;
  if (may_link) weigh_tie(effect, other, Tie::kLink, &log_odds[1]);
  weigh_tie(effect, other, Tie::kShared, &log_odds[4]);
  const uword chosen = stream_.pick_by_log_weight(log_odds);
  if (chosen == 0) return;
  add_tie(effect, other, chosen < 4 ? Tie::kLink : Tie::kShared,
          static_cast<Component>((chosen - 1) % 3 + 1));
}

// Given the other equations' shocks, with this equation's coefficients integrated out.
void JointChain::update_equation(uword effect) {
  checkpoint();
  const double variance = shocks_.equation(effect).variance;
  shocks_.condition_on_others(effect);
  open(effect, variance);
  const std::vector<bool> below = descendants(effect);
  for (uword other = 0; other < n_; ++other) {
    if (other == effect || links(other, effect)) continue;
    update_tie(effect, other,
               !below[other] && equations_.is_candidate(effect, link_regressor(other)));
  }
  equations_.update_lags(effect);
  equations_.update_lag_pairs(effect);
  const vec coefficients = regression_.draw(stream_);
  const double squares = shocks_.residual_squares(effect, coefficients);
  if (!(squares > 0)) throw NumericError("One series follows too exactly from the others.");
  shocks_.set_equation(effect, {coefficients, squares / (2 * stream_.gamma(variance_shape()))});
}

void JointChain::learn_shared_prior() {
  SizeTally tally;
  uword unrelated = 0;
  for (uword second = 0; second < n_; ++second) {
    for (uword first = 0; first < second; ++first) {
      if (shared(first, second) != kZero) {
        tally.add(shared(first, second), shocks_.covariance().at(first, second));
      } else if (!related(first, second)) {
        ++unrelated;
      }
    }
  }
  shared_prior_.update(tally, unrelated, stream_);
}

void JointChain::weigh_shapes() {
  for (uword second = 0; second < n_; ++second) {
    const std::vector<bool> below_second = descendants(second);
    for (uword first = 0; first < second; ++first) {
      if (!related(first, second)) continue;
      checkpoint();
      const std::vector<bool> below_first = descendants(first);
      std::vector<uword> causes;
      for (uword cause = 0; cause < n_; ++cause) {
        const bool below = below_first[cause] || below_second[cause];
        if (!below && (links(first, cause) || links(second, cause))) causes.push_back(cause);
      }
      const ShapeEvidence evidence = shape_evidence(problem_.innovations, first, second, causes);
      link_shapes_.at(second, first) = evidence.forward;
      link_shapes_.at(first, second) = evidence.backward;
      shared_shapes_.at(first, second) = shared_shapes_.at(second, first) = evidence.shared;
    }
  }
}

}  // namespace varcause
