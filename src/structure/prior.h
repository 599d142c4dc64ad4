// The prior on edges and on their sizes, whose parameters are learnt from all equations together.
#ifndef VARCAUSE_STRUCTURE_PRIOR_H
#define VARCAUSE_STRUCTURE_PRIOR_H

#include <array>
#include <vector>

#include "var/swept.h"

namespace varcause {

// A coefficient is zero, near plus or minus a typical size, or of any size. Sizes are in units of
// the two series' shocks.
enum Component : unsigned char { kZero, kPositive, kNegative, kDiffuse, kComponents };

// Of a coefficient's components against zero. Zero itself comes first.
using ComponentOdds = std::array<Odds, kComponents>;

// What the rest of the graph says about one coefficient's edge.
enum Context : unsigned char { kNewEdge, kFeedbackEdge, kRequiredEdge, kExistingEdge, kContexts };

// The level of a series with a unit root varies far more than anything else, and so has
// coefficients of another scale. So do links within the period.
enum Scale : unsigned char { kOrdinary, kLevel, kSamePeriod, kScales };

// The coefficients of one scale that are not zero.
struct SizeTally {
  struct Sums {
    double count = 0;
    double sum = 0;
    double squares = 0;
  };
  Sums typical;  // of those near the typical size, signed to be positive
  Sums diffuse;

  void add(Component component, double value) {
    Sums& sums = component == kDiffuse ? diffuse : typical;
    sums.count += 1;
    sums.sum += component == kNegative ? -value : value;
    sums.squares += value * value;
  }
};

// What one sweep's graph says about the prior.
struct GraphTally {
  std::array<uword, 3>
      pairs_with{};  // pairs of series with no edge, one and both, unless both are known
  uword edges = 0;
  std::vector<uword> edges_at_lag;
  std::array<SizeTally, kScales> sizes;
};

class SizePrior {
 public:
  // `least` is the smallest typical size.
  explicit SizePrior(double least);

  Normal slab(Component component) const { return slabs_[component]; }
  // Each component's Bayes factor.
  ComponentOdds weigh(Evidence evidence) const {
    return {Odds{}, evidence.bayes_factor(slabs_[kPositive]),
            evidence.bayes_factor(slabs_[kNegative]), evidence.bayes_factor(slabs_[kDiffuse])};
  }
  void update(const SizeTally& tally, Stream& stream);

 private:
  void set_slabs(double typical_size, double spread, double diffuse_size);

  vec sizes_;  // the grid of sizes
  vec log_sizes_;
  std::array<Normal, kComponents> slabs_{};
};

class EdgePrior {
 public:
  // With `levels`, the first lag of some series is a level and the later ones are differences.
  // With `same_period`, the last of the lags is lag 0.
  EdgePrior(uword n_series, uword n_lags, double n_rows, bool levels, bool same_period,
            double positive_share);

  const SizePrior& sizes(Scale scale) const { return sizes_[scale]; }
  // The log prior odds, against zero, of the component at one lag of a pair.
  double log_odds(Component component, uword lag_index, Context context) const {
    return log_context_odds_[context] + log_lag_odds_[lag_index] + log_share_[component];
  }
  void update(const GraphTally& tally, Stream& stream);

 private:
  void set_rates(const std::array<double, 3>& pair_rates, const vec& lag_rates,
                 double diffuse_share);

  std::array<SizePrior, kScales> sizes_;
  bool levels_;
  bool same_period_;
  double positive_share_;  // of the coefficients of the typical size
  double no_lag_probability_ = 0;
  std::array<double, kContexts> log_context_odds_{};
  vec log_lag_odds_;
  std::array<double, kComponents> log_share_{};
};

// Whether a pair without a link within the period shares a shock, and their shocks' covariance.
class SharedPrior {
 public:
  explicit SharedPrior(double n_rows);

  const SizePrior& sizes() const { return sizes_; }
  // The log of the prior probability of a component; kZero is no shared shock.
  double log_probability(Component component) const { return log_probability_[component]; }
  void update(const SizeTally& tally, uword unrelated_pairs, Stream& stream);

 private:
  void set_rates(double shared, double diffuse_share);

  SizePrior sizes_;
  std::array<double, kComponents> log_probability_{};
};

// Own lags are always in. At each lag they scatter around a common value with Student's t tails,
// so that alike series lend each other precision and an unlike one is left alone.
class OwnLagPrior {
 public:
  OwnLagPrior(uword n_series, uword n_lags);

  Normal at(uword series, uword lag_index) const {
    return {centres_[lag_index], variances_[lag_index] / weights_.at(series, lag_index)};
  }
  // series x lags; a coefficient of exactly zero is one that is not in the model.
  void update(const mat& coefficients, Stream& stream);

 private:
  vec centres_;
  vec variances_;
  mat weights_;
};

}  // namespace varcause

#endif
