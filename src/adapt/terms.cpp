#include "adapt/terms.h"

#include <algorithm>

#include "adapt/means.h"

namespace varcause {
namespace {

// One missing term can mask another, so terms are tried on slight evidence. They stay only on
// strong evidence, given the others. Higher levels try and keep more false terms; lower ones miss
// real ones.
constexpr double kTrialLevel = 0.25;
constexpr double kTermLevel = 0.005;
// Of terms on slight evidence, and of shifts. Larger counts find more, and each costs a search.
constexpr uword kMostTrials = 2;
constexpr uword kMostShifts = 12;
// The rows that each term needs, those kept beyond the VAR's needs, and the series assumed in a
// sparse equation. Larger values deny short samples their terms; smaller ones overfit them.
constexpr int kRowsPerTerm = 3;
constexpr int kReservedRows = 10;
constexpr int kSparseEquationSeries = 4;

bool passes(const MeanTerm& term, double level) {
  return term.extent > 0 && term.least_log_p() < std::log(level);
}

class TermSearch {
 public:
  TermSearch(const Sample& sample, Changes changes, bool with_shifts, uword n_lags)
      : sample_(sample), changes_(std::move(changes)), with_shifts_(with_shifts), n_lags_(n_lags) {
    changes_.terms.clear();
  }

  std::vector<MeanTerm> run() {
    std::vector<MeanTerm>& terms = changes_.terms;
    bool unconfirmed = false;
    for (uword trials = 0; trials < kMostTrials;) {
      MeanChecks checks(sample_, changes_);
      MeanTerm best = best_addition(checks);
      if (!passes(best, kTermLevel)) ++trials;
      if (!passes(best, kTrialLevel) && checks.may_have_unit_root()) {
        checks.assume_stationary();
        best = best_addition(checks);
        unconfirmed = true;
      }
      if (!passes(best, kTrialLevel)) break;
      terms.push_back(std::move(best));
    }
    for (uword i = 0; (terms.size() > 1 || unconfirmed) && i < terms.size(); ++i) reassess(i);
    while (!terms.empty()) {
      const auto weakest = std::max_element(terms.begin(), terms.end(), [](auto& a, auto& b) {
        return a.least_log_p() < b.least_log_p();
      });
      if (passes(*weakest, kTermLevel)) break;
      terms.erase(weakest);
      for (uword i = 0; i < terms.size(); ++i) reassess(i);
    }
    std::sort(terms.begin(), terms.end(), [](const MeanTerm& a, const MeanTerm& b) {
      return std::pair(a.candidate, a.extent) < std::pair(b.candidate, b.extent);
    });
    return terms;
  }

 private:
  // Terms may take a share of the rows, and must leave some beyond what the VAR needs.
  uword room(const MeanChecks& checks) const {
    const double rows = checks.n_rows();
    const double in_equation = sample_.sparse ? kSparseEquationSeries : sample_.series.n_rows;
    const double surplus = rows - in_equation * (n_lags_ + 1) - n_lags_ - kReservedRows;
    return static_cast<uword>(
        std::max(std::min(rows / kRowsPerTerm, surplus) - checks.n_terms(), 0.0));
  }

  uword count(uword candidate) const {
    return std::count_if(changes_.terms.begin(), changes_.terms.end(),
                         [candidate](const MeanTerm& term) { return term.candidate == candidate; });
  }

  MeanTerm best_addition(const MeanChecks& checks) const {
    MeanTerm best;
    // A shift also costs the rows whose lags would cross it.
    if (with_shifts_ && count(MeanTerm::kShift) < kMostShifts && room(checks) > n_lags_)
      best = checks.best_shift();
    for (uword index = 0; index < sample_.candidates.size(); ++index) {
      if (count(index) > 0) continue;
      MeanTerm term = checks.candidate(index, room(checks));
      if (pooled_evidence(term) > pooled_evidence(best)) best = std::move(term);
    }
    return best;
  }

  // Finds one term's extent and evidence again, given all the others.
  void reassess(uword i) {
    Changes others = changes_;
    others.terms.erase(others.terms.begin() + i);
    const MeanChecks checks(sample_, others);
    MeanTerm& term = changes_.terms[i];
    MeanTerm again =
        term.is_shift() ? checks.best_shift() : checks.candidate(term.candidate, room(checks));
    if (again.extent > 0) term.extent = again.extent;
    term.log_p = again.extent > 0 ? again.log_p : 0 * again.log_p;
    term.joint_log_p = again.joint_log_p;
  }

  const Sample& sample_;
  Changes changes_;
  bool with_shifts_;
  uword n_lags_;
};

}  // namespace

std::vector<MeanTerm> choose_terms(const Sample& sample, Changes changes, bool with_shifts,
                                   uword n_lags) {
  if (!with_shifts && sample.candidates.empty()) return {};
  return TermSearch(sample, std::move(changes), with_shifts, n_lags).run();
}

}  // namespace varcause
