#include "adapt/outliers.h"

#include <algorithm>
#include <map>
#include <optional>

#include "adapt/episode.h"
#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "numeric/statistics.h"

namespace varcause {
namespace {

// The degrees of freedom of the shocks' assumed t tail, and the log odds against a fault that is
// barely suspect. A larger first or a smaller second replaces more real shocks; the reverse keeps
// more faults.
constexpr int kShockTailDf = 3;
constexpr int kLogOddsAgainstFault = 2;
// How far a corrected value may lie outside the observed range, in standard deviations of a shock.
// More accepts implausible corrections; less refuses sound ones near the extremes.
constexpr int kRangeMargin = 3;
// The levels at which a row after a shock is omitted and a segment's first rows are cut, and a
// factor on the latter's critical value. Laxer ones discard sound rows; stricter ones let single
// rows make edges.
constexpr double kInfluenceLevel = 1e-3;
constexpr double kStartLevel = 1e-4;
constexpr int kStartMargin = 2;
// With this many events and this share of the values, nothing is replaced. Larger values rewrite
// bursty data; smaller ones keep frequent faults.
constexpr int kFewestBursts = 10;
constexpr double kBurstShare = 0.05;
// The first fit may omit one in this many of its surplus rows. A larger value leaves outliers
// masked; a smaller one leaves that fit few rows.
constexpr int kRowsPerOmission = 4;
// A series stands still if it moves in at most one of this many rows. A larger value takes real
// moves for faults; a smaller one exempts ordinary series' rows from the check.
constexpr int kRowsPerMove = 2;
// A lone value stands out if it is this many times the largest shock that chance would give there,
// and so many times the shocks of its series in the nearby rows. Larger values leave more faults in
// the fit; smaller ones lose real shocks.
constexpr double kFaultExcess = 1.6;
constexpr double kIsolation = 3.5;
constexpr uword kNearbyRows = 8;

// A series that mostly stands still, such as a policy rate or a dummy, has no usual size of move.
// Its moves are its whole content, so the rows where it moves are never suspect.
std::vector<bool> event_rows(const Sample& sample) {
  std::vector<bool> events(sample.series.n_cols);
  for (uword i = 0; i < sample.series.n_rows; ++i) {
    const uvec moves = arma::find(arma::diff(sample.series.row(i))) + 1;
    if (kRowsPerMove * moves.n_elem > events.size()) continue;
    for (const uword t : moves) events[t] = true;
  }
  return events;
}

// Twice the log odds that size alone gives to a fault. The shocks' tail is taken to fall as that of
// Student's t, and faults to come in any order of magnitude.
double size_evidence(double excess) {
  return 2 * (kShockTailDf * std::log(excess) - kLogOddsAgainstFault);
}

// Twice the log odds of a fault before its evidence is seen, learnt from all suspects by EM. Where
// the clear cases are shocks, the unclear ones are left alone, and the other way round.
double prior_odds(const std::vector<double>& evidence) {
  double odds = 0;
  // Each step moves the same way as the last, and the odds are bounded, so this ends.
  for (double previous = arma::datum::inf; std::abs(odds - previous) > 1e-6;) {
    previous = odds;
    double faults = 1;
    for (const double one : evidence) faults += 1 / (1 + std::exp(-(one + odds) / 2));
    odds = 2 * std::log(faults / (evidence.size() + 2 - faults));
  }
  return odds;
}

// One walk through the observed data, oldest row first, so that a fault is corrected before it
// returns as a lag.
class Walk {
 public:
  Walk(const Sample& sample, const VarData& observed, const ReferenceModel& reference, double prior)
      : data_(observed),
        reference_(reference),
        explained_(flags_of(observed)),
        judge_(reference, explained_),
        residuals_(residuals_by_time(observed, reference.model())),
        lowest_(arma::min(observed.series, 1)),
        highest_(arma::max(observed.series, 1)),
        omitted_(observed.series.n_cols, arma::fill::zeros) {
    const std::vector<bool> events = event_rows(sample);
    for (uword row = 0; row < data_.rows.n_elem; ++row) {
      const uword t = data_.rows[row];
      if (events[t] || (!found_.empty() && t <= found_.back().last)) continue;
      const double excess = reference_.excess(residuals_.col(t), t);
      if (excess > 1 && try_as_fault(row, excess, prior)) continue;
      if (t < shock_felt_until_ && dominates(row)) omit(Outlier::kAftershock, t);
      if (excess > 1) shock_felt_until_ = t + data_.lags.back() + 1;
    }
  }

  const std::vector<double>& evidence() const { return evidence_; }
  const std::vector<Outlier>& found() const { return found_; }
  void apply_to(Changes& changes) const {
    changes.series = data_.series;
    changes.omitted = omitted_;
  }

 private:
  static std::vector<bool> flags_of(const VarData& data) {
    std::vector<bool> flags(data.series.n_cols);
    for (const uword t : data.rows) flags[t] = true;
    return flags;
  }

  // Coefficients are least sure where the lags are extreme, as they are after a large shock.
  double forecast_variance(uword row) const {
    const double usual = 1.0 * data_.n_series() * data_.lags.n_elem / data_.rows.n_elem;
    return std::max(1.0, (1 + reference_.leverage(data_, row).lags) / (1 + usual));
  }

  // A model that would put a value far outside all that was observed does not understand the event.
  bool is_plausible(const mat& errors, uword t) const {
    const mat corrected = data_.series.cols(t, t + errors.n_cols - 1) - errors;
    const vec margin = kRangeMargin * arma::sqrt(reference_.model().sigma.diag());
    return arma::all(arma::min(corrected, 1) > lowest_ - margin) &&
           arma::all(arma::max(corrected, 1) < highest_ + margin);
  }

  // Whether an error dwarfs its own series' shocks nearby, but for one that may be another fault.
  bool is_isolated(const vec& errors, uword t) const {
    const uword series =
        (arma::abs(errors) / arma::sqrt(reference_.model().sigma.diag())).index_max();
    const arma::span nearby(t - std::min(t, kNearbyRows),
                            std::min(t + kNearbyRows, residuals_.n_cols - 1));
    const vec sizes = arma::sort(arma::abs(residuals_(series, nearby)).t(), "descend");
    return std::abs(errors[series]) > kIsolation * sizes[1];
  }

  bool try_as_fault(uword row, double excess, double prior) {
    checkpoint();
    const uword t = data_.rows[row];
    const Explanation faults = judge_.as_faults(residuals_, t);
    if (faults.errors.is_empty() || !is_plausible(faults.errors, t)) return false;
    vec uncertainty(judge_.reach(), arma::fill::ones);
    for (uword later = row + 1; later < data_.rows.n_elem; ++later) {
      if (data_.rows[later] - t >= uncertainty.n_elem) break;
      uncertainty[data_.rows[later] - t] = forecast_variance(later);
    }
    const double not_passed_on = judge_.cost_as_shocks(residuals_, t, uncertainty) - faults.cost;
    evidence_.push_back(not_passed_on + size_evidence(excess));
    if (evidence_.back() + prior < 0) return false;
    if (t + 1 == explained_.size()) {
      omit(Outlier::kLastRow, t);
      return true;
    }
    for (uword i = 0; i < faults.errors.n_cols; ++i) {
      data_.series.col(t + i) -= faults.errors.col(i);
      judge_.correct(faults.errors.col(i), t + i, residuals_);
      if (i < faults.whole_rows) omitted_[t + i] = 1;
    }
    const bool stands_out = excess >= kFaultExcess && is_isolated(faults.errors.col(0), t);
    found_.push_back({Outlier::kAdditive, t, t + faults.errors.n_cols - 1,
                      reference_.size_of(faults.errors), not_passed_on, stands_out});
    return true;
  }

  // Whether a row contradicts the model and pulls hard enough to make an edge by itself.
  bool dominates(uword row) const {
    const uword t = data_.rows[row];
    const double variance = forecast_variance(row);
    const vec white = times(reference_.whitening(), residuals_.col(t)) / reference_.spread(t);
    const double surprise = arma::accu(arma::square(white)) / variance;
    return log_chi_square_tail(surprise, white.n_elem) < std::log(kInfluenceLevel) &&
           log_chi_square_tail(surprise * (1 - 1 / variance), 1) < std::log(kInfluenceLevel);
  }

  void omit(Outlier::Kind kind, uword t) {
    omitted_[t] = 1;
    found_.push_back({kind, t, t, reference_.size_of(residuals_.col(t))});
  }

  VarData data_;
  const ReferenceModel& reference_;
  std::vector<bool> explained_;
  EpisodeJudge judge_;
  mat residuals_;
  vec lowest_;
  vec highest_;
  uvec omitted_;
  uword shock_felt_until_ = 0;
  std::vector<double> evidence_;
  std::vector<Outlier> found_;
};

// The first rows of a segment have no residuals, so a far-off value there shows only as leverage.
void cut_high_leverage_starts(const VarData& data, const ReferenceModel& reference,
                              Changes& changes, std::vector<Outlier>& found) {
  const uword order = data.lags.back();
  const double limit =
      kStartMargin * chi_square_critical(kStartLevel, data.n_series() * data.lags.n_elem);
  const double df = data.n_free_rows() - data.n_regressors();
  for (uword first = 0; first < data.rows.n_elem; ++first) {
    const uword start = data.rows[first];
    if (first > 0 && data.rows[first - 1] + order >= start) continue;
    uword n_cut = 0;
    for (uword i = 0; i < order && first + i < data.rows.n_elem; ++i) {
      if (data.rows[first + i] != start + i || changes.omitted[start - 1] != 0) break;
      const ReferenceModel::Leverage leverage = reference.leverage(data, first + i);
      const double slack = std::max(1 - leverage.terms - leverage.lags, 1e-12);
      const double spread = std::max(1.0, reference.spread(start));
      if (df * leverage.lags / slack > limit * spread * spread) n_cut = i + 1;
    }
    if (n_cut == 0) continue;
    changes.cuts[start - order + n_cut] = 1;
    const uword last = start - order + n_cut - 1;
    const mat distances =
        data.series.cols(start - order, last).eval().each_col() - data.series.col(last + 1);
    found.push_back({Outlier::kFirstRow, start - order, last, reference.size_of(distances)});
  }
}

// Many events that make up much of the data are its nature, as in network traffic.
bool are_bursts(const std::vector<Outlier>& found, const arma::umat& replaced) {
  return found.size() >= kFewestBursts && arma::accu(replaced) > kBurstShare * replaced.n_elem;
}

// An outlier in the fit distorts the model and inflates its variance until it looks ordinary. This
// omits the few most surprising rows, and those that have them as lags.
bool omit_extremes(const VarData& data, const ReferenceModel& reference, uvec& omitted) {
  // A larger value leaves outliers masked; a smaller one trims sound rows and shrinks the variance.
  constexpr double kMaskedExcess = 0.85;
  const mat residuals = residuals_by_time(data, reference.model());
  vec excess(data.rows.n_elem);
  for (uword i = 0; i < excess.n_elem; ++i)
    excess[i] = reference.excess(residuals.col(data.rows[i]), data.rows[i]);
  const uword span = data.lags.back() + 2;
  const uword surplus =
      (excess.n_elem - std::min(excess.n_elem, data.n_regressors() + data.n_series())) /
      kRowsPerOmission;
  const uword count = std::min<uword>(arma::accu(excess > kMaskedExcess), surplus / span);
  for (const uword i : uvec(arma::sort_index(excess, "descend")).head(count).eval()) {
    omitted.subvec(data.rows[i], std::min(data.rows[i] + span, omitted.n_elem) - 1).ones();
  }
  return count > 0;
}

// The terms and volatility of `changes`, and nothing else, for a sample.
Changes with_remedies_of(const Changes& changes, const Sample& sample) {
  Changes kept = no_changes(sample);
  kept.terms = changes.terms;
  kept.volatility = changes.volatility;
  return kept;
}

// A fit is pulled towards its outliers, so verdicts come from a fit without any suspect.
class Suspects {
 public:
  // Until decide(), `changes` treat every suspect as a fault. They and the sample must outlive
  // this.
  Suspects(const Sample& sample, const uvec& lags, Changes& changes)
      : sample_(sample),
        changes_(changes),
        observed_(assemble(sample, untouched(), lags)),
        reference_(current(), sample.n_searched) {
    const bool fresh =
        changes.omitted.is_zero() && arma::accu(changes.series != sample.series) == 0;
    if (fresh && omit_extremes(current(), reference_, changes.omitted)) {
      refit();
      walk(arma::datum::inf);
      refit();
    }
    walk(arma::datum::inf);
  }

  const std::vector<double>& evidence() const { return evidence_; }

  // Without a `prior`, these suspects alone give the odds of a fault.
  std::vector<Outlier> decide(std::optional<double> prior = std::nullopt) {
    const double odds = prior ? *prior : prior_odds(evidence_);
    const auto is_fault = [odds](double evidence) { return evidence + odds >= 0; };
    if (!std::all_of(evidence_.begin(), evidence_.end(), is_fault)) {
      refit();
      walk(prior ? *prior : prior_odds(Walk(sample_, observed_, reference_, 0).evidence()));
      refit();
    }
    if (are_bursts(found_, changes_.series != sample_.series)) {
      changes_ = untouched();
      return {};
    }
    changes_.cuts.zeros();
    cut_high_leverage_starts(current(), reference_, changes_, found_);
    return found_;
  }

 private:
  Changes untouched() const { return with_remedies_of(changes_, sample_); }

  VarData current() const {
    VarData data = observed_;
    data.series = changes_.series;
    data.rows = observed_.rows(arma::find(changes_.omitted(observed_.rows) == 0));
    return data;
  }

  void refit() { reference_ = ReferenceModel(current(), sample_.n_searched); }

  void walk(double prior) {
    const Walk verdicts(sample_, observed_, reference_, prior);
    verdicts.apply_to(changes_);
    evidence_ = verdicts.evidence();
    found_ = verdicts.found();
  }

  const Sample& sample_;
  Changes& changes_;
  VarData observed_;
  ReferenceModel reference_;
  std::vector<double> evidence_;
  std::vector<Outlier> found_;
};

// Calls visit(suspects, own changes) for one series in its own autoregression. If that is singular
// without the suspects, they stay.
template <class Visit>
void visit_suspects(const Sample& sample, uword series, const uvec& lags, Changes& changes,
                    const Visit& visit) {
  checkpoint();
  const Sample one{sample.series.row(series), sample.exogenous, sample.depth, sample.position,
                   sample.candidates,         sample.panel,     false,        sample.series.n_rows};
  Changes own = with_remedies_of(changes, one);
  try {
    Suspects suspects(one, lags, own);
    visit(suspects, own);
  } catch (const NumericError&) {
    changes.singular = true;
  }
}

// Only values are replaced: among hundreds of series, some would have a reason to omit every row.
// One series has too few suspects to give the odds of a fault, so all share them.
std::vector<Outlier> set_aside_by_series(const Sample& sample, const uvec& lags, Changes& changes) {
  std::vector<double> evidence;
  std::vector<uword> suspected;
  for (uword i = 0; i < sample.series.n_rows; ++i) {
    visit_suspects(sample, i, lags, changes, [&](const Suspects& suspects, const Changes&) {
      if (!suspects.evidence().empty()) suspected.push_back(i);
      evidence.insert(evidence.end(), suspects.evidence().begin(), suspects.evidence().end());
    });
  }
  const double prior = prior_odds(evidence);
  changes.series = sample.series;
  std::map<std::pair<uword, uword>, double> sizes;
  for (const uword i : suspected) {
    visit_suspects(sample, i, lags, changes, [&](Suspects& suspects, const Changes& own) {
      for (const Outlier& outlier : suspects.decide(prior)) {
        if (outlier.kind != Outlier::kAdditive || !outlier.stands_out) continue;
        const arma::span rows(outlier.first, outlier.last);
        changes.series(arma::span(i), rows) = own.series.cols(rows);
        double& size = sizes[{outlier.first, outlier.last}];
        size = std::max(size, outlier.size);
      }
    });
  }
  std::vector<Outlier> found;
  for (const auto& [span, size] : sizes) {
    if (found.empty() || span.first > found.back().last)
      found.push_back({Outlier::kAdditive, span.first, 0, 0, arma::datum::inf, true});
    found.back().last = std::max(found.back().last, span.second);
    found.back().size = std::max(found.back().size, size);
  }
  return found;
}

}  // namespace

std::vector<Outlier> set_aside_outliers(const Sample& sample, const uvec& lags, Changes& changes) {
  if (sample.sparse) return set_aside_by_series(sample, lags, changes);
  return Suspects(sample, lags, changes).decide();
}

}  // namespace varcause
