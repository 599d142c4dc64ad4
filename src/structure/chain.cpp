#include "structure/chain.h"

#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "var/structural.h"

namespace varcause {
namespace {

// The prior of a series' coefficient on a factor or its past. A narrower one pulls strong factors
// apart; a wider one drops the weak loadings.
constexpr Normal kLoading{0, 0.36};
// The shapes of the rate at which such a term is in. A factor reaches all series or none. Its past
// seldom matters; a larger first shape lets it stand in for a true link.
constexpr std::array<double, 2> kFactorShapes{0.3, 0.3};
constexpr std::array<double, 2> kFactorPastShapes{0.002, 1};

}  // namespace

JointChain::JointChain(const Problem& problem, const Factors& factors, bool full, Stream& stream)
    : problem_(problem),
      stream_(stream),
      n_(problem.n_series()),
      k_(problem.n_lagged()),
      shocks_(problem, factors, full && factors.loadings.is_empty(), stream),
      loads_(n_, shocks_.n_factor_terms(), arma::fill::ones),
      loading_odds_(loads_.n_cols, arma::fill::zeros),
      regression_(shocks_.gram()),
      equations_(problem, regression_, stream),
      terms_(problem, regression_),
      shared_prior_(problem.rows),
      shared_(std::size_t{n_} * n_, full && loads_.is_empty() ? kDiffuse : kZero),
      shapes_(problem.innovations),
      latent_(problem.latent) {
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
  learn_loading_odds();
  if (latent_ && latent_->is_due()) draw_latent_values();
  shocks_.refresh(stream_);
}

// The factors are integrated out here, and the refresh that follows draws them again.
void JointChain::draw_latent_values() {
  const mat coefficients = shocks_.series_coefficients();
  const mat now = coefficients.tail_cols(n_);
  mat impact = lower_cholesky(shocks_.total_covariance());
  pass_through_links(now, impact);
  const mat lagged = reduced_lags(coefficients.head_cols(k_), now, problem_.integrated);
  shocks_.set_products(latent_->draw(lagged, times_transposed(impact, impact), stream_));
}

// Of the inverse-gamma posterior of an equation's variance. The prior is flat, as it must be to
// agree among the equations.
double JointChain::variance_shape() const { return std::max(problem_.rows / 2 - 1, 1.0); }

// Along the lines and terms within the period, the series itself included.
std::vector<bool> JointChain::descendants(uword series) {
  std::vector<bool> reached(n_, false);
  std::vector<uword>& frontier = indices_;
  frontier.assign(1, series);
  reached[series] = true;
  while (!frontier.empty()) {
    const uword cause = frontier.back();
    frontier.pop_back();
    for (uword effect = 0; effect < n_; ++effect) {
      if (reached[effect] || !(links(effect, cause) || terms_.acts_now(effect, cause))) continue;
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
  if (tie == Tie::kShared)
    regression_.add(shared_regressor(other), shared_prior_.sizes().slab(component));
}

// The posterior odds of the tie's components, against an unrelated pair.
ComponentOdds JointChain::weigh_tie(uword effect, uword other, Tie tie) const {
  const bool link = tie == Tie::kLink;
  ComponentOdds odds =
      link ? equations_.weigh(effect, link_regressor(other))
           : shared_prior_.sizes().weigh(regression_.evidence(shared_regressor(other)));
  const Odds shapes =
      Odds::of(shapes_.trusted(shapes_.ratio(other, effect, link ? kForward : kSharedShock)));
  for (const Component component : {kPositive, kNegative, kDiffuse}) {
    const double prior = link ? 0 : shared_prior_.log_probability(component);
    odds[component] = odds[component] * shapes * Odds{prior - shared_prior_.log_probability(kZero)};
  }
  return odds;
}

// Fills the regression with what the equation holds.
void JointChain::open(uword effect, double variance) {
  regression_.start_on(link_regressor(effect), 1 / variance);
  equations_.open(effect);
  terms_.open(effect);
  for (uword factor = 0; factor < loads_.n_cols; ++factor) {
    if (loads_.at(effect, factor) != 0) regression_.add(factor_regressor(factor), kLoading);
  }
  for (uword other = 0; other < n_; ++other) {
    if (shared(effect, other) != kZero)
      regression_.add(shared_regressor(other), shared_prior_.sizes().slab(shared(effect, other)));
  }
}

void JointChain::update_loadings(uword effect) {
  for (uword factor = 0; factor < loads_.n_cols; ++factor) {
    const uword regressor = factor_regressor(factor);
    const Odds odds =
        Odds{loading_odds_[factor]} * regression_.evidence(regressor).bayes_factor(kLoading);
    const uword loads = pick_by_odds(std::array{Odds{}, odds}, stream_);
    if (loads > loads_.at(effect, factor)) regression_.add(regressor, kLoading);
    if (loads < loads_.at(effect, factor)) regression_.remove(regressor);
    loads_.at(effect, factor) = loads;
  }
}

void JointChain::update_tie(uword effect, uword other, bool may_link) {
  if (links(effect, other)) regression_.remove(link_regressor(other));
  if (shared(effect, other) != kZero) regression_.remove(shared_regressor(other));
  mark_tie(effect, other, Tie::kNone, kZero);
  // No tie, then the components of a link, then those of a shared shock.
  std::array<Odds, 7> odds{};
  const ComponentOdds link = weigh_tie(effect, other, Tie::kLink);
  const ComponentOdds sharing = weigh_tie(effect, other, Tie::kShared);
  for (uword i = 1; i < kComponents; ++i) {
    odds[i] = may_link ? link[i] : Odds::impossible();
    odds[i + 3] = sharing[i];
  }
  const uword chosen = pick_by_odds(odds, stream_);
  if (chosen == 0) return;
  add_tie(effect, other, chosen < 4 ? Tie::kLink : Tie::kShared,
          static_cast<Component>((chosen - 1) % 3 + 1));
}

// Given the other equations' shocks, with this equation's coefficients integrated out.
void JointChain::update_equation(uword effect) {
  checkpoint();
  const double variance = shocks_.own_variance(effect);
  shocks_.condition_on_others(effect);
  open(effect, variance);
  const std::vector<bool> below = descendants(effect);
  for (uword other = 0; other < n_; ++other) {
    if (other == effect || links(other, effect)) continue;
    update_tie(effect, other,
               !below[other] && equations_.is_candidate(effect, link_regressor(other)));
  }
  update_loadings(effect);
  terms_.update(effect, below, stream_);
  equations_.update_lags(effect);
  equations_.update_lag_pairs(effect);
  shocks_.draw_variance(effect, regression_.draw(stream_), variance_shape(), stream_);
}

void JointChain::learn_loading_odds() {
  for (uword factor = 0; factor < loads_.n_cols; ++factor) {
    const double in = arma::accu(loads_.col(factor));
    const bool past = factor + shocks_.n_factors() < loads_.n_cols;
    const std::array<double, 2>& shapes = past ? kFactorPastShapes : kFactorShapes;
    const double rate = stream_.beta(shapes[0] + in, shapes[1] + n_ - in);
    loading_odds_[factor] = std::log(rate / (1 - rate));
  }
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
      const bool curved = terms_.acts_now(first, second) || terms_.acts_now(second, first);
      if (curved || !related(first, second)) continue;
      checkpoint();
      const std::vector<bool> below_first = descendants(first);
      std::vector<uword> causes;
      for (uword cause = 0; cause < n_; ++cause) {
        const bool below = below_first[cause] || below_second[cause];
        if (!below && (links(first, cause) || links(second, cause))) causes.push_back(cause);
      }
      shapes_.weigh(first, second, causes);
    }
  }
}

// Of the relations that now hold.
std::vector<double> JointChain::shape_ratios() const {
  std::vector<double> ratios;
  for (uword second = 0; second < n_; ++second) {
    for (uword first = 0; first < second; ++first) {
      if (links(second, first)) ratios.push_back(shapes_.ratio(first, second, kForward));
      if (links(first, second)) ratios.push_back(shapes_.ratio(first, second, kBackward));
      if (shared(first, second) != kZero)
        ratios.push_back(shapes_.ratio(first, second, kSharedShock));
    }
  }
  return ratios;
}

void JointChain::judge_shapes() { shapes_.update_trust(shape_ratios(), stream_); }

double JointChain::criterion() const {
  const double deviance = latent_ ? -2 * latent_->log_likelihood() : shocks_.deviance();
  const uword parameters = shocks_.n_parameters() + (latent_ ? latent_->n_noisy() : 0);
  double value = deviance + parameters * std::log(problem_.rows);
  for (const double ratio : shape_ratios()) value -= 2 * std::log(shapes_.trusted(ratio));
  return value;
}

}  // namespace varcause
