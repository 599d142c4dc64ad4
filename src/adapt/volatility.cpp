#include "adapt/volatility.h"

#include <array>
#include <vector>

#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "numeric/statistics.h"
#include "var/fit.h"

namespace varcause {
namespace {

// For all series together and for each. Higher levels weight rows by noise; lower ones leave
// changing volatility in.
constexpr double kCommonLevel = 0.025;
constexpr double kSeriesLevel = 0.01;

// A hidden series spreads one large shock over the residuals of about this many periods. A larger
// gap misses short volatile spells; a smaller one takes that echo for one.
constexpr uword kEchoLength = 6;
// The smoother's bandwidths double from kLeastBandwidth while they stay below the rows over
// kRowsPerBandwidth, or below kLeastBandwidthLimit. A wider range fits more kinds of change, but
// costs time and power.
constexpr double kLeastBandwidth = 1.5;
constexpr double kRowsPerBandwidth = 6.0;
constexpr double kLeastBandwidthLimit = 2.0;
// Caps the degrees of freedom of the matched chi-squared law, whose tail takes time in proportion
// to them. A lower cap overstates the skewness.
constexpr double kMostClusteringDf = 400.0;
// The weights tried for the median, in rows. Larger ones flatten the path; smaller ones leave it
// noisy.
constexpr std::array<double, 3> kMedianWeights{0.1, 0.5, 2.0};
// The path stays above the median over this. A larger value lets a flat spell take all the weight;
// a smaller one underweights calm spells.
constexpr int kMedianOverFloor = 4;
// Shocks are events if their quantile skewness, measured at kEventTail from each end, exceeds
// kEventSkew, or if their interquartile range is under kEventCore of the range between those
// quantiles. Laxer values leave more data unweighted.
constexpr double kEventTail = 0.05;
constexpr double kEventSkew = 0.35;
constexpr double kEventCore = 0.1;

// Sums over each period's neighbours in its run, with weights that fall geometrically. A period
// never counts towards its own sum, so a large shock keeps its weight unless others surround it.
// Nor do the `gap` periods on either side.
class Neighbours {
 public:
  Neighbours(const Sample& sample, const uvec& rows, uword gap)
      : sample_(sample),
        rows_(rows),
        gap_(gap),
        present_(by_time(vec(rows.n_elem, arma::fill::ones))) {
    for (double bandwidth = kLeastBandwidth;
         bandwidth < std::max(rows.n_elem / kRowsPerBandwidth, kLeastBandwidthLimit);
         bandwidth *= 2)
      decays_.push_back(1 - 1 / bandwidth);
  }

  const std::vector<double>& decays() const { return decays_; }
  vec counts(double decay) const { return sums(present_, decay); }

  vec by_time(const vec& by_row) const {
    vec values(sample_.position.n_elem, arma::fill::zeros);
    values(rows_) = by_row;
    return values;
  }

  vec sums(const vec& values, double decay) const {
    vec total(values.n_elem, arma::fill::zeros);
    for (uword first = 0, end = 1; first < values.n_elem; first = end++) {
      while (end < values.n_elem && !sample_.starts_run(end)) ++end;
      double before = 0;
      double after = 0;
      for (uword step = gap_ + 1; first + step < end; ++step) {
        before = decay * (before + values[first + step - gap_ - 1]);
        after = decay * (after + values[end - step + gap_]);
        total[first + step] += before;
        total[end - 1 - step] += after;
      }
    }
    return total;
  }

  // Whether sizes resemble their neighbours'. Ranks make the level exact for heavy tails too.
  double clustering_log_p(const vec& sizes) const {
    const double rows = rows_.n_elem;
    vec scores = arma::sqrt(-arma::log(1 - mean_ranks(sizes) / (rows + 1)));
    scores -= arma::mean(scores);
    scores = by_time(scores / std::max(arma::stddev(scores, 1), 1e-12));
    double least = 0;
    for (const double decay : decays_) {
      const double expected = -arma::accu(present_ % counts(decay)) / (rows - 1);
      const double variance = 2 * arma::accu(present_ % counts(decay * decay));
      if (!(variance > 0)) continue;
      const double z = (arma::accu(scores % sums(scores, decay)) - expected) / std::sqrt(variance);
      // The chi-squared law with the same skewness as this quadratic form.
      const double matched_df = rows * (1 / (decay * decay) - 1) / 4.5;
      const double df = std::clamp(std::ceil(matched_df), 1.0, kMostClusteringDf);
      const double statistic = df + z * std::sqrt(2 * df);
      least = std::min(least, log_chi_square_tail(statistic, static_cast<uword>(df)));
    }
    return std::min(0.0, least + std::log(decays_.size()));
  }

 private:
  const Sample& sample_;
  const uvec& rows_;
  uword gap_;
  vec present_;
  std::vector<double> decays_;
};

// The neighbours' mean length, at the bandwidth and the shrinkage towards the median that predict
// each row's length best.
vec likeliest_path(const Neighbours& neighbours, const uvec& rows, const vec& lengths) {
  const vec values = neighbours.by_time(lengths);
  const double median = order_statistic(lengths, 0.5);
  vec best;
  double least_loss = std::log(arma::mean(lengths));
  for (const double decay : neighbours.decays()) {
    const vec sums = neighbours.sums(values, decay);
    const vec counts = neighbours.counts(decay);
    for (const double median_weight : kMedianWeights) {
      const vec path = arma::clamp((sums + median_weight * median) / (counts + median_weight),
                                   median / kMedianOverFloor, arma::datum::inf);
      const vec fitted = path(rows);
      const double loss = arma::mean(arma::log(fitted)) + std::log(arma::mean(lengths / fitted));
      if (!(loss < least_loss)) continue;
      least_loss = loss;
      best = path / std::sqrt(arma::mean(arma::square(fitted)));
    }
  }
  return best;
}

vec shock_lengths(const mat& residuals, const mat& sigma) {
  const mat white = times(whitener_of(sigma), residuals);
  return arma::sqrt(arma::sum(arma::square(white), 0)).t();
}

// Whether most series have rare or one-sided shocks, as counts, floods and policy rates do. Their
// large shocks are the evidence, and each makes its own effects look like a volatile spell.
bool shocks_are_events(const mat& residuals) {
  const mat quantiles = percentiles(residuals.t(), {kEventTail, 0.25, 0.5, 0.75, 1 - kEventTail});
  const vec range = quantiles.col(4) - quantiles.col(0);
  const vec skew = arma::abs(quantiles.col(4) + quantiles.col(0) - 2 * quantiles.col(2));
  const vec core = quantiles.col(3) - quantiles.col(1);
  return 2 * arma::accu(skew > kEventSkew * range || core <= kEventCore * range) > residuals.n_rows;
}

Volatility test_volatility(const Neighbours& neighbours, const mat& residuals, const vec& lengths) {
  const uword n = residuals.n_rows;
  Volatility found{false, neighbours.clustering_log_p(lengths), vec(n), vec(), vec()};
  for (uword i = 0; i < n; ++i) {
    checkpoint();
    const double log_p = neighbours.clustering_log_p(arma::abs(residuals.row(i)).t());
    found.series_log_p[i] = std::min(0.0, log_p + std::log(n));
  }
  found.changes =
      found.log_p < std::log(kCommonLevel) || found.series_log_p.min() < std::log(kSeriesLevel);
  return found;
}

}  // namespace

bool volatility_remains(const Sample& sample, const VarData& data) {
  const VarModel model = fit_var(data, kReplicatePivot).model;
  const mat residuals = var_residuals(data, model);
  return test_volatility({sample, data.rows, 0}, residuals, shock_lengths(residuals, model.sigma))
      .changes;
}

Volatility find_volatility(const Sample& sample, const VarData& data) {
  const VarModel model = fit_part(data);
  mat residuals = var_residuals(data, model);
  if (!data.volatility.is_empty()) residuals.each_row() %= data.volatility(data.rows).t();
  const vec lengths = shock_lengths(residuals, model.sigma);
  const Neighbours neighbours(sample, data.rows, 0);
  Volatility found = test_volatility(neighbours, residuals, lengths);
  found.events = shocks_are_events(residuals);
  if (!found.changes || found.events) return found;
  found.path = likeliest_path(neighbours, data.rows, lengths);
  const Neighbours distant(sample, data.rows, kEchoLength);
  if (distant.clustering_log_p(lengths) < std::log(kSeriesLevel))
    found.slow_path = likeliest_path(distant, data.rows, lengths);
  return found;
}

}  // namespace varcause
