#include "latent/unread.h"

#include <map>

#include "numeric/dense.h"
#include "numeric/interrupt.h"

namespace varcause {
namespace {

// A start prior rests on at least this many pairs of readings; with fewer, on their variance.
constexpr uword kFewestPairs = 5;
// The readings cannot see a term that keeps under this share of its squares among them.
constexpr double kUnseenShare = 1e-12;

// The log prior of a path that swings as much as white noise would. A lower one smooths series that
// really are rough; a higher one lets oscillations stand in for missing lags.
constexpr double kLogPriorOfWhiteSwings = -2;

// One series' readings, each aggregate in the middle of its span, and the terms as they see them.
struct SeriesReadings {
  SeriesReadings(const VarData& data, uword series)
      : values(data.readings.values.row(series).t()), terms(transpose(data.exogenous)) {
    for (const Aggregate& one : data.readings.aggregates) {
      if (one.series != series) continue;
      const uword middle = one.last - one.weights.n_elem / 2;
      values[middle] = one.value;
      span = one.weights.n_elem;
      kept_variance = arma::dot(one.weights, one.weights);
      if (!terms.is_empty())
        terms.row(middle) = times(data.exogenous.cols(one.first(), one.last), one.weights).t();
    }
    times_read = arma::find_finite(values);
  }

  vec values;  // by time
  mat terms;   // time x terms
  uvec times_read;
  uword span = 1;
  double kept_variance = 1;  // by an aggregate, of that of white noise
};

struct TermSplit {
  vec mean;    // by time: the readings' regression on the terms
  mat unseen;  // paths x time
};

// Gram-Schmidt among the readings, carried along for all times.
TermSplit split_terms(const VarData& data, const SeriesReadings& read) {
  TermSplit split{vec(data.series.n_cols, arma::fill::zeros), mat(0, data.series.n_cols)};
  if (data.exogenous.is_empty()) return split;
  mat paths = data.exogenous.t();
  mat seen = read.terms.rows(read.times_read);
  const vec values = read.values(read.times_read);
  for (uword j = 0; j < paths.n_cols; ++j) {
    checkpoint();
    const double size = arma::dot(seen.col(j), seen.col(j));
    if (size <= kUnseenShare * arma::accu(arma::square(data.exogenous.row(j)))) {
      split.unseen.insert_rows(split.unseen.n_rows, paths.col(j).t());
      continue;
    }
    split.mean += paths.col(j) * (arma::dot(seen.col(j), values) / size);
    for (uword later = j + 1; later < paths.n_cols; ++later) {
      const double slope = arma::dot(seen.col(j), seen.col(later)) / size;
      seen.col(later) -= slope * seen.col(j);
      paths.col(later) -= slope * paths.col(j);
    }
  }
  return split;
}

// Straight lines between the readings, and level beyond them.
vec interpolated(const SeriesReadings& read) {
  vec line(read.values.n_elem, arma::fill::value(read.values[read.times_read.back()]));
  line.head(read.times_read.front()).fill(read.values[read.times_read.front()]);
  for (uword i = 1; i < read.times_read.n_elem; ++i) {
    const uword from = read.times_read[i - 1];
    const uword to = read.times_read[i];
    line.subvec(from, to) = arma::linspace(read.values[from], read.values[to], to - from + 1);
  }
  return line;
}

// The mean squared difference of `values` that lie at least this far apart.
double variogram(const vec& values, const uvec& times_read, uword distance) {
  double squares = 0;
  uword pairs = 0;
  auto later = times_read.begin();
  for (const uword t : times_read) {
    later = std::lower_bound(later, times_read.end(), t + distance);
    if (later == times_read.end()) break;
    squares += std::pow(values[*later] - values[t], 2);
    ++pairs;
  }
  return pairs >= kFewestPairs ? squares / pairs : 2 * arma::var(vec(values(times_read)));
}

}  // namespace

std::vector<ValuePrior> start_priors(const VarData& data) {
  uvec explained(data.series.n_cols, arma::fill::zeros);
  explained(data.rows).ones();
  const uvec unexplained = arma::find(explained == 0);
  std::vector<ValuePrior> priors;
  for (uword series = 0; series < data.n_series(); ++series) {
    const uvec unread = arma::find_nonfinite(data.readings.values(uvec{series}, unexplained));
    if (unread.is_empty()) continue;
    const SeriesReadings read(data, series);
    const vec mean = split_terms(data, read).mean;
    const vec deviations = read.values - mean;
    std::map<uword, double> variances;
    for (const uword t : uvec(unexplained(unread))) {
      // Such rows start a run, so an earlier reading may belong to another.
      const uword next = *std::lower_bound(read.times_read.begin(), read.times_read.end() - 1, t);
      const uword distance = std::max(std::max(t, next) - std::min(t, next), read.span);
      // A mean varies less than its periods do, by at most their number.
      if (variances.count(distance) == 0)
        variances[distance] = read.span * variogram(deviations, read.times_read, distance) + 1e-12;
      priors.push_back(
          {t * data.n_series() + series, mean[t] + deviations[next], variances[distance]});
    }
  }
  return priors;
}

std::vector<ValuePrior> swing_priors(const VarData& data) {
  uvec aggregated(data.n_series(), arma::fill::zeros);
  for (const Aggregate& one : data.readings.aggregates) aggregated[one.series] = 1;
  std::vector<ValuePrior> priors;
  for (const uword series : uvec(arma::find(aggregated))) {
    const SeriesReadings read(data, series);
    const vec line = interpolated(read);
    const double white = variogram(read.values, read.times_read, 1) / (2 * read.kept_variance);
    const double variance = line.n_elem * white / (-2 * kLogPriorOfWhiteSwings);
    for (uword t = read.times_read.front(); t <= read.times_read.back(); ++t)
      priors.push_back({t * data.n_series() + series, line[t], variance});
  }
  return priors;
}

std::vector<UnseenTerms> unseen_terms(const VarData& data) {
  std::vector<UnseenTerms> found;
  for (uword series = 0; series < data.n_series() && data.exogenous.n_rows > 1; ++series) {
    const uvec unread = arma::find_nonfinite(data.readings.values.row(series));
    if (2 * unread.n_elem < data.series.n_cols) continue;
    const SeriesReadings read(data, series);
    const mat paths = split_terms(data, read).unseen;
    if (paths.is_empty()) continue;
    const mat basis = row_basis(paths);
    found.push_back({series, basis, times(basis, interpolated(read))});
  }
  return found;
}

}  // namespace varcause
