#include "structure/prior.h"

namespace varcause {
namespace {

// The grid of sizes: its points, the most that it may start at, and its end. More points cost time
// in every sweep; a wider range makes it coarser, and a narrower one misfits extreme sizes.
constexpr uword kGridPoints = 32;
constexpr double kHighestGridStart = 0.75;
constexpr double kGridEnd = 3.0;
// The spread around the typical size, as a share of it. Larger ones blur the gap to zero; smaller
// ones fit only sizes that are nearly equal.
constexpr std::array<double, 3> kSpreads{0.15, 0.25, 0.4};
// A normal centred on zero needs a wider scale than a size does to stay clear of zero. A larger
// factor misses small coefficients of unusual size; a smaller one admits noise.
constexpr double kDiffuseWidening = 2;

// The least typical size, in standard errors. Smaller effects cannot be told from none, and
// allowing them would leave every absent edge undecided. A larger value misses weak edges.
constexpr double kLeastSize = 1.5;
// The same for a level, times the number of rows. Unrelated random walks show about a third of it.
constexpr double kLeastLevelSize = 15;

struct RatePrior {
  // For pairs with no edge, one and both, and for unusual sizes. Shapes below 1 put weight on
  // systems that have none of them at all. Flat ones would lend each a share that no amount of data
  // could take back. Smaller ones would ask more evidence of the first such case.
  std::array<double, 3> pair_shapes;
  double diffuse_shape;
  // Rates that are learnt from few edges let chance findings vouch for each other. This factor on
  // each edge's odds offsets that in simulations. A larger one gives more false edges; a smaller
  // one misses weak ones.
  double edge_discount;
};
constexpr RatePrior kLaggedRates{{1, 0.3, 0.15}, 0.15, 0.82};
// The joint posterior reports its roles as they are drawn, so it must allow for more unseen edges.
constexpr RatePrior kJointRates{{1, 0.7, 0.2}, 0.3, 0.9};
// A larger shape presumes that sizes are alike; a smaller one is slower to pool them.
constexpr double kTypicalShape = 2;
// The shape of a lag's rate falls with this power of the lag. A higher one misses distant lags; a
// lower one makes needless lags cost more.
constexpr int kLagDecayPower = 2;

// The shape of the rate at lag 0. A larger one takes more shared shocks for links; a smaller one
// asks more evidence of the first link.
constexpr double kSamePeriodShape = 0.5;
// The shapes for pairs with and without a shared shock. Both are below 1, since few or nearly all
// pairs tend to have one. A larger first one lets chance correlations decide whole shares.
constexpr std::array<double, 2> kSharedShapes{0.15, 0.7};

const RatePrior& rates_for(bool same_period) { return same_period ? kJointRates : kLaggedRates; }

double log_odds_of(double probability) { return std::log(probability / (1 - probability)); }

}  // namespace

// Sizes are uniform on a log scale.
SizePrior::SizePrior(double least)
    : sizes_(arma::exp(arma::linspace(std::log(std::min(least, kHighestGridStart)),
                                      std::log(kGridEnd), kGridPoints))),
      log_sizes_(arma::log(sizes_)) {
  set_slabs(sizes_[kGridPoints / 3], kSpreads.back(), sizes_[kGridPoints / 3]);
}

void SizePrior::set_slabs(double typical_size, double spread, double diffuse_size) {
  const double variance = std::pow(typical_size * spread, 2);
  slabs_[kPositive] = {typical_size, variance};
  slabs_[kNegative] = {-typical_size, variance};
  slabs_[kDiffuse] = {0, std::pow(diffuse_size * kDiffuseWidening, 2)};
}

void SizePrior::update(const SizeTally& tally, Stream& stream) {
  const auto& [typical, diffuse] = tally;
  std::array<double, kGridPoints> misfits{};
  std::array<double, kGridPoints> diffuse_weights{};
  for (uword i = 0; i < kGridPoints; ++i) {
    const double inverse = 1 / sizes_[i];
    misfits[i] = (typical.squares * inverse - 2 * typical.sum) * inverse + typical.count;
    diffuse_weights[i] = -diffuse.squares * std::pow(inverse / kDiffuseWidening, 2) / 2 -
                         diffuse.count * log_sizes_[i];
  }
  std::array<double, kGridPoints * kSpreads.size()> joint{};
  for (uword j = 0; j < kSpreads.size(); ++j) {
    const double log_spread = std::log(kSpreads[j]);
    const double weight = 1 / (2 * kSpreads[j] * kSpreads[j]);
    for (uword i = 0; i < kGridPoints; ++i)
      joint[j * kGridPoints + i] =
          -weight * misfits[i] - typical.count * (log_sizes_[i] + log_spread);
  }
  const uword chosen = stream.pick_by_log_weight(joint);
  set_slabs(sizes_[chosen % kGridPoints], kSpreads[chosen / kGridPoints],
            sizes_[stream.pick_by_log_weight(diffuse_weights)]);
}

EdgePrior::EdgePrior(uword n_series, uword n_lags, double n_rows, bool levels, bool same_period,
                     double positive_share)
    : sizes_{SizePrior(kLeastSize / std::sqrt(n_rows)), SizePrior(kLeastLevelSize / n_rows),
             SizePrior(kLeastSize / std::sqrt(n_rows))},
      levels_(levels),
      same_period_(same_period),
      positive_share_(positive_share) {
  // These serve only the first sweep.
  set_rates({1.0 * n_series, 2, 1.0 / n_series}, vec(n_lags, arma::fill::value(1.0 / (n_lags + 1))),
            0.5);
}

// A pair has no edge, one, or both in proportion to `pair_rates`, so feedback has a rate of its
// own. An edge acts at each lag at that lag's rate, given at least one.
void EdgePrior::set_rates(const std::array<double, 3>& pair_rates, const vec& lag_rates,
                          double diffuse_share) {
  no_lag_probability_ = arma::prod(1 - lag_rates);
  constexpr double kCertain = 1e6;
  const double first_lag =
      log_odds_of(no_lag_probability_) + std::log(rates_for(same_period_).edge_discount);
  log_context_odds_[kNewEdge] = first_lag + std::log(pair_rates[1] / 2 / pair_rates[0]);
  log_context_odds_[kFeedbackEdge] = first_lag + std::log(pair_rates[2] * 2 / pair_rates[1]);
  log_context_odds_[kRequiredEdge] = kCertain;
  log_lag_odds_ = arma::log(lag_rates / (1 - lag_rates));
  log_share_[kPositive] = std::log((1 - diffuse_share) * positive_share_);
  log_share_[kNegative] = std::log((1 - diffuse_share) * (1 - positive_share_));
  log_share_[kDiffuse] = std::log(diffuse_share);
}

void EdgePrior::update(const GraphTally& tally, Stream& stream) {
  const RatePrior& rates = rates_for(same_period_);
  double diffuse = rates.diffuse_shape;
  double typical = kTypicalShape;
  for (const Scale scale : {kOrdinary, kLevel, kSamePeriod}) {
    if ((scale == kLevel && !levels_) || (scale == kSamePeriod && !same_period_)) continue;
    sizes_[scale].update(tally.sizes[scale], stream);
    diffuse += tally.sizes[scale].diffuse.count;
    typical += tally.sizes[scale].typical.count;
  }
  // Imputing the draws that gave an edge no lag at all makes the lag rates conjugate.
  double trials = tally.edges;
  for (uword edge = 0; edge < tally.edges; ++edge) {
    trials += std::floor(std::log(stream.uniform()) / std::log(no_lag_probability_));
  }
  vec lag_rates(log_lag_odds_.n_elem);
  for (uword l = 0; l < lag_rates.n_elem; ++l) {
    const double used = tally.edges_at_lag[l];
    // Later lags start out rarer, so that needless ones cost little.
    const double lag = levels_ ? std::max<uword>(l, 1) : l + 1;
    const bool now = same_period_ && l + 1 == lag_rates.n_elem;
    const double shape = now ? kSamePeriodShape : 1 / std::pow(lag, kLagDecayPower);
    lag_rates[l] = stream.beta(shape + used, lag_rates.n_elem + trials - used);
  }
  std::array<double, 3> pair_rates{};
  for (uword i = 0; i < 3; ++i)
    pair_rates[i] = stream.gamma(rates.pair_shapes[i] + tally.pairs_with[i]);
  set_rates(pair_rates, lag_rates, stream.beta(diffuse, typical));
}

SharedPrior::SharedPrior(double n_rows) : sizes_(kLeastSize / std::sqrt(n_rows)) {
  // These serve only the first sweep.
  set_rates(0.5, 0.5);
}

void SharedPrior::set_rates(double shared, double diffuse_share) {
  log_probability_[kZero] = std::log1p(-shared);
  log_probability_[kPositive] = std::log(shared * (1 - diffuse_share) / 2);
  log_probability_[kNegative] = log_probability_[kPositive];
  log_probability_[kDiffuse] = std::log(shared * diffuse_share);
}

void SharedPrior::update(const SizeTally& tally, uword unrelated_pairs, Stream& stream) {
  sizes_.update(tally, stream);
  const double typical = tally.typical.count;
  const double diffuse = tally.diffuse.count;
  const double shared =
      stream.beta(kSharedShapes[0] + typical + diffuse, kSharedShapes[1] + unrelated_pairs);
  set_rates(shared, stream.beta(kJointRates.diffuse_shape + diffuse, kTypicalShape + typical));
}

OwnLagPrior::OwnLagPrior(uword n_series, uword n_lags)
    : centres_(n_lags, arma::fill::zeros),
      variances_(n_lags, arma::fill::ones),
      weights_(n_series, n_lags, arma::fill::ones) {}

// A centre is N(0, 1) and a variance inverse-gamma, each worth about one series of data.
void OwnLagPrior::update(const mat& coefficients, Stream& stream) {
  // Larger degrees of freedom or a smaller scatter pull an unlike series towards the rest; the
  // reverse lends alike series less precision.
  constexpr double kTailDf = 3;
  constexpr double kPriorScatter = 0.01;
  for (uword l = 0; l < centres_.n_elem; ++l) {
    const double* values = coefficients.colptr(l);
    double* weights = weights_.colptr(l);
    uword present = 0;
    double total_weight = 0;
    double weighted_sum = 0;
    for (uword i = 0; i < weights_.n_rows; ++i) {
      if (values[i] == 0) continue;
      ++present;
      total_weight += weights[i];
      weighted_sum += weights[i] * values[i];
    }
    if (present == 0) continue;
    const double precision = 1 + total_weight / variances_[l];
    centres_[l] = weighted_sum / variances_[l] / precision + stream.normal() / std::sqrt(precision);
    const auto square = [&](uword i) { return std::pow(values[i] - centres_[l], 2); };
    double scatter = kPriorScatter;
    for (uword i = 0; i < weights_.n_rows; ++i)
      scatter += values[i] != 0 ? weights[i] * square(i) : 0;
    variances_[l] = scatter / 2 / stream.gamma((1.0 + present) / 2);
    for (uword i = 0; i < weights_.n_rows; ++i) {
      if (values[i] != 0)
        weights[i] = 2 * stream.gamma((kTailDf + 1) / 2) / (kTailDf + square(i) / variances_[l]);
    }
  }
}

}  // namespace varcause
