#include "var/selection.h"

#include "numeric/dense.h"
#include "resample/parallel.h"
#include "var/factors.h"
#include "var/pool.h"

namespace varcause {
namespace {

constexpr double kNever = -std::numeric_limits<double>::infinity();
// Unlikely coefficients do not count towards the prior. Most are rivals for a place that is taken.
// A larger value makes the prior too sparse; a smaller one counts those rivals.
constexpr double kLeastCounted = 0.25;
// Each pass searches every equation; fewer leave the prior nearer its start.
constexpr int kPasses = 3;
// An equation may take one coefficient for so many rows, and at least the second. More coefficients
// overfit; fewer miss causes in short samples.
constexpr double kRowsPerCoefficient = 5;
constexpr double kLeastCoefficientLimit = 2.0;
// The least typical size, in standard errors. A prior on smaller effects would admit noise, and one
// on larger effects miss weak ones.
constexpr double kLeastTypicalSize = 3;
// The slab before any learning. Larger values miss small coefficients in the first pass; smaller
// ones admit noise.
constexpr double kFirstSlabSize = 0.3;
constexpr double kFirstSlabSpread = 0.15;
// A slab's spread is at least its size over this. A larger value lets it close on one size; a
// smaller one blurs the gap to zero.
constexpr int kMostSizeOverSpread = 5;
// Added to the counts of coefficients that are in and out. More admits noise at unused lags; less
// shuts such lags for good.
constexpr double kPseudoCount = 0.1;
// More terms find longer identities, and lengthen every series' search.
constexpr uword kMostIdentityTerms = 12;
// The confounders of all of a series' lags may take about one in this many of an equation's places.
// A larger value leaves confounding; a smaller one costs the tests their degrees of freedom.
constexpr int kPlacesPerConfounder = 2;

uword most_members(const Pool& pool) {
  return static_cast<uword>(std::max(pool.df() / kRowsPerCoefficient, kLeastCoefficientLimit));
}

// The prior of one kind of coefficient at one lag: it is zero, or near plus or minus a typical
// size. Sizes are in units of the two variables' shocks.
struct Slab {
  double log_odds = 0;
  double size = kFirstSlabSize;
  double spread = kFirstSlabSpread;
  double candidates = 0;
};

// A coefficient's log odds of not being zero, and the moments of its size if it is not.
struct Belief {
  double log_odds;
  double mean;
  double square;
};

// `z` is the size of the estimate in standard errors.
Belief belief_given(const Slab& slab, double z, double error) {
  const double centre = slab.size / error;
  const double variance = std::pow(slab.spread / error, 2);
  const double total = 1 + variance;
  const double other_sign = std::exp(-2 * z * centre / total);
  const double mean = (centre + variance * z * (1 - other_sign) / (1 + other_sign)) / total;
  const double exponent = (z * z - std::pow(z - centre, 2) / total) / 2;
  const double log_scale = std::log((1 + other_sign) / (2 * std::sqrt(total)));
  const double square = mean * mean + variance / total;
  return {slab.log_odds + exponent + log_scale, mean * error, square * error * error};
}

enum Kind : unsigned char { kOwnLag, kOtherLag, kFactorLag, kKinds };

// The pool's extras are the factors' lags, and then their current shocks.
class LagSelection {
 public:
  LagSelection(const VarData& data, uword threads)
      : n_(data.n_series()),
        pool_(data, most_factors(n_) * (data.lags.n_elem + 1)),
        threads_(threads),
        allowed_(data.free_mask().tail_cols(pool_.n_lagged()).t()),
        slabs_(kKinds * pool_.n_lags()),
        shock_variance_(n_),
        weights_(n_, 0) {
    Stepwise regression(pool_);
    for (uword effect = 0; effect < n_; ++effect) {
      regression.start(pool_.current(effect));
      for (uword l = 0; l < pool_.n_lags(); ++l) regression.add(pool_.lagged(l, effect));
      shock_variance_[effect] = std::max(regression.unexplained() / pool_.df(), 1e-30);
      for (uword c = 0; c < pool_.n_lagged(); ++c)
        slabs_[slab_of(effect, c)].candidates += allowed_.at(c, effect);
    }
    for (uword l = 0; l < pool_.n_lags(); ++l) {
      slabs_[kKinds * l + kOwnLag].log_odds = slabs_[kKinds * l + kFactorLag].log_odds =
          -std::log(l + 1);
      slabs_[kKinds * l + kOtherLag].log_odds = -std::log(n_ * (l + 1));
    }
  }

  // The first pass has no factors. A series that drives many others would pass for one.
  SelectedLags run() {
    for (int pass = 1; pass < kPasses; ++pass) {
      const mat found = search_all(false);
      learn_slabs(found);
      learn_factors(found);
    }
    const mat found = search_all(true);
    const uword size = pool_.gram().n_rows;
    const auto part = [&](uword k) {
      return mat(found.rows(k * size, k * size + pool_.n_lagged() - 1).t());
    };
    return {part(0), part(2), part(1), weights_};
  }

 private:
  uword n_factor_lags() const { return weights_.n_cols * pool_.n_lags(); }
  bool is_factor_lag(uword c) const {
    return c >= pool_.extra(0) && c < pool_.extra(n_factor_lags());
  }
  uword slab_of(uword effect, uword c) const {
    if (c >= pool_.n_lagged())
      return kKinds * ((c - pool_.extra(0)) / weights_.n_cols) + kFactorLag;
    return kKinds * (c / n_) + (c % n_ == effect ? kOwnLag : kOtherLag);
  }
  double variance_of(uword c) const { return c < pool_.n_lagged() ? shock_variance_[c % n_] : 1; }
  bool is_open(uword effect, uword c) const {
    return c < pool_.n_lagged() ? allowed_.at(c, effect) != 0 : is_factor_lag(c);
  }

  Belief belief(uword effect, uword c, const Stepwise::CoefficientTest& test) const {
    const double variance = test.variance / shock_variance_[effect] * variance_of(c);
    return belief_given(slabs_[slab_of(effect, c)], std::sqrt(test.likelihood_ratio()),
                        std::sqrt(variance));
  }

  // By variable: with a smaller squared t statistic, no size would make it likelier than not.
  vec least_squared_t(uword effect) const {
    vec floors(pool_.gram().n_rows, arma::fill::value(-kNever));
    for (uword l = 0; l < pool_.n_lags(); ++l) {
      const auto floor = [&](Kind kind) { return -2 * slabs_[kKinds * l + kind].log_odds; };
      for (uword j = 0, c = pool_.lagged(l, 0); j < n_; ++j, ++c) {
        if (allowed_.at(c, effect) != 0) floors[c] = floor(j == effect ? kOwnLag : kOtherLag);
      }
      for (uword k = 0; k < weights_.n_cols; ++k)
        floors[pool_.extra(l * weights_.n_cols + k)] = floor(kFactorLag);
    }
    return floors;
  }

  // Writes, by variable of the pool, whether it is in, its estimate and its probability. Then, by
  // slab, the expected number of coefficients and the sums of their sizes and squares.
  void search(uword effect, bool every_probability, vec& out) const {
    Stepwise regression(pool_);
    regression.start(pool_.current(effect));
    for (uword k = 0; k < weights_.n_cols; ++k) regression.add(pool_.extra(n_factor_lags() + k));
    if (is_open(effect, effect)) regression.add(effect);
    const vec floors = least_squared_t(effect);
    regression.search(regression.members().size() + most_members(pool_), floors,
                      [&](uword c, const Stepwise::CoefficientTest& test) {
                        if (!is_open(effect, c) || c == effect) return -kNever;
                        return test.precision == 0 ? kNever : belief(effect, c, test).log_odds;
                      });
    const uword size = pool_.gram().n_rows;
    const double lowering = every_probability ? -1e3 : 2 * std::log(kLeastCounted);
    for (const uword c : regression.contenders(floors + lowering)) {
      if (!is_open(effect, c)) continue;
      const Stepwise::CoefficientTest test = regression.test(c);
      out[c] = regression.has(c) ? 1 : 0;
      out[size + c] = test.estimate;
      if (c == effect) out[2 * size + c] = 1;
      if (c == effect || test.precision == 0) continue;
      const Belief found = belief(effect, c, test);
      out[2 * size + c] = 1 / (1 + std::exp(-found.log_odds));
      if (out[2 * size + c] < kLeastCounted) continue;
      double* sums = &out[3 * (size + slab_of(effect, c))];
      sums[0] += out[2 * size + c];
      sums[1] += out[2 * size + c] * found.mean;
      sums[2] += out[2 * size + c] * found.square;
    }
  }

  mat search_all(bool every_probability) const {
    return run_parts(n_, threads_, 3 * (pool_.gram().n_rows + slabs_.size()),
                     [&](uword effect, vec& out) { search(effect, every_probability, out); });
  }

  // One step of the EM algorithm, with one made-up coefficient that keeps each slab as it was.
  void learn_slabs(const mat& found) {
    const mat sums =
        arma::reshape(arma::sum(found.tail_rows(3 * slabs_.size()), 1), 3, slabs_.size());
    for (uword i = 0; i < slabs_.size(); ++i) {
      Slab& slab = slabs_[i];
      if (i % kKinds == kFactorLag) slab.candidates = 1.0 * n_ * weights_.n_cols;
      if (slab.candidates == 0) continue;
      const double count = sums.at(0, i);
      slab.log_odds = std::min(
          std::log((count + kPseudoCount) / (slab.candidates - count + kPseudoCount)), 0.0);
      const double mean = (sums.at(1, i) + slab.size) / (count + 1);
      const double square =
          (sums.at(2, i) + std::pow(slab.size, 2) + std::pow(slab.spread, 2)) / (count + 1);
      slab.size = std::max(mean, kLeastTypicalSize / std::sqrt(pool_.df()));
      slab.spread =
          std::sqrt(std::max(square - mean * mean, std::pow(slab.size / kMostSizeOverSpread, 2)));
    }
  }

  void learn_factors(const mat& found) {
    const uword size = pool_.gram().n_rows;
    const mat by_row = pool_.variables().t();
    mat shocks = by_row.cols(pool_.current(0), pool_.current(n_ - 1));
    for (uword effect = 0; effect < n_; ++effect) {
      for (const uword c : uvec(arma::find(found.col(effect).head(size))))
        shocks.col(effect) -= found.at(size + c, effect) * by_row.col(c);
    }
    arma::inplace_trans(shocks);
    weights_ = common_factors(shocks).weights;
    const mat factors = times(transpose(weights_), shocks);
    pool_.set_extras(arma::join_cols(pool_.lagged_combinations(weights_), factors));
  }

  uword n_;
  Pool pool_;
  uword threads_;
  mat allowed_;  // lagged regressor x effect
  std::vector<Slab> slabs_;
  vec shock_variance_;
  mat weights_;
};

// Adds up to `most` of the variables `open` by the extended BIC (Chen and Chen 2008).
void search_by_bic(Stepwise& regression, const Pool& pool, uword most, const uvec& open) {
  const double penalty = std::log(pool.df()) + std::log(pool.n_lagged());
  vec floors(pool.gram().n_rows, arma::fill::value(-kNever));
  floors(open).fill(penalty);
  regression.search(regression.members().size() + most, floors,
                    [&](uword c, const Stepwise::CoefficientTest& test) {
                      return floors[c] > penalty ? -kNever : test.likelihood_ratio() - penalty;
                    });
}

}  // namespace

SelectedLags select_coefficients(const VarData& data, uword threads) {
  return LagSelection(data, threads).run();
}

mat select_confounders(const VarData& data, const uvec& series, uword threads) {
  const Pool pool(data, 0);
  const uword n = pool.n_series();
  return run_parts(series.n_elem, threads, pool.n_lagged(), [&](uword i, vec& out) {
    const uvec others = arma::find(arma::repmat(index_range(0, n), pool.n_lags(), 1) != series[i]);
    Stepwise regression(pool);
    for (uword l = 0; l < pool.n_lags(); ++l) {
      regression.start(pool.lagged(l, series[i]));
      for (uword other = 0; other < pool.n_lags(); ++other) {
        if (other != l) regression.add(pool.lagged(other, series[i]));
      }
      search_by_bic(regression, pool,
                    1 + most_members(pool) / (kPlacesPerConfounder * pool.n_lags()), others);
      for (const uword c : regression.members()) out[c] = c % n != series[i] ? 1 : 0;
    }
  });
}

uvec series_in_identities(const VarData& data, uword threads) {
  const Pool pool(data, 0);
  const uword n = pool.n_series();
  const mat involved = run_parts(n, threads, n, [&](uword series, vec& out) {
    Stepwise regression(pool);
    regression.start(pool.current(series));
    const double total = regression.unexplained();
    search_by_bic(regression, pool, std::min<uword>(most_members(pool), kMostIdentityTerms),
                  index_range(0, 2 * n));
    if (regression.unexplained() > 1e-10 * total) return;
    out[series] = 1;
    for (const uword c : regression.members()) out[c % n] = 1;
  });
  return arma::find(arma::any(involved, 1));
}

}  // namespace varcause
