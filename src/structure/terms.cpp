#include "structure/terms.h"

namespace varcause {
namespace {

// The prior odds of a term are this times its share of the search. Larger ones keep more terms that
// only stand in for a line.
constexpr double kTermOdds = 0.2;

}  // namespace

TermStates::TermStates(const Problem& problem, SweptRegression& regression)
    : problem_(problem),
      regression_(regression),
      starts_(term_starts(problem.terms) + problem.n_lagged() + problem.n_series()),
      by_effect_(problem.n_series()),
      in_(problem.terms.size(), false),
      n_current_(problem.n_series(), problem.n_series(), arma::fill::zeros) {
  for (uword term = 0; term < in_.size(); ++term) {
    by_effect_[problem.terms[term].effect].push_back(term);
    mark(term, true);
  }
}

void TermStates::mark(uword term, bool in) {
  if (in_[term] == in) return;
  in_[term] = in;
  for (const Input& input : problem_.terms[term].inputs) {
    if (input.lag == 0) n_current_.at(problem_.terms[term].effect, input.series) += in ? 1 : -1;
  }
}

// The prior expects the size that the search found, and less of each rougher function.
void TermStates::add(uword term) {
  const Term& own = problem_.terms[term];
  const double size = own.size / std::pow(problem_.shock_sd[own.effect], 2);
  for (uword j = 0; j < own.width(); ++j) regression_.add(starts_[term] + j, {0, size / (j + 1)});
}

void TermStates::remove(uword term) {
  for (uword c = starts_[term + 1]; c-- > starts_[term];) regression_.remove(c);
}

void TermStates::open(uword effect) {
  for (const uword term : by_effect_[effect]) {
    if (in_[term]) add(term);
  }
}

void TermStates::update(uword effect, const std::vector<bool>& below, Stream& stream) {
  for (const uword term : by_effect_[effect]) {
    const Term& own = problem_.terms[term];
    const auto closes_cycle = [&](const Input& input) {
      return input.lag == 0 && below[input.series];
    };
    if (std::any_of(own.inputs.begin(), own.inputs.end(), closes_cycle)) continue;
    if (in_[term]) remove(term);
    const double before = regression_.bayes_factor().log();
    add(term);
    const double gain = regression_.bayes_factor().log() - before;
    std::array<double, 2> log_odds{0, std::log(kTermOdds) + own.log_odds + gain};
    mark(term, stream.pick_by_log_weight(log_odds) == 1);
    if (!in_[term]) remove(term);
  }
}

void TermStates::append_regressors(uword effect, std::vector<uword>& regressors) const {
  for (const uword term : by_effect_[effect]) {
    for (uword c = starts_[term]; in_[term] && c < starts_[term + 1]; ++c) regressors.push_back(c);
  }
}

}  // namespace varcause
