#include "adapt/shapes.h"

#include <optional>

#include "numeric/dense.h"
#include "numeric/graph.h"
#include "numeric/statistics.h"
#include "resample/parallel.h"

namespace varcause {
namespace {

// An equation may have one term for every kRowsPerShape rows, and none unless kFewestShapeRows
// degrees of freedom remain. Smaller values fit noise.
constexpr uword kRowsPerShape = 15;
constexpr double kFewestShapeRows = 40;
// Where a system has terms, more are likely. So the lags are searched again, for at most so many
// passes, with the level times this factor for each term found. A larger one admits more by chance.
constexpr int kLaggedPasses = 4;
constexpr double kLevelPerTerm = 3;
// A product within the period is not directed against lines whose evidence is this many times that
// of its own direction. Inverting a link whose size varies gives just such a product.
constexpr double kOverrulingLines = 3;
// Rounds of terms within the period, each of which adds at most one to an equation.
constexpr int kCurrentRounds = 3;
// The log-likelihood by which such a term must beat every linear model, and its own reverse. The
// estimates of entropy are rough, so a smaller margin lets chance direct a pair.
constexpr double kDirectionMargin = 6;
// The linear models tried for a pair: a link each way, and rotations between them that stand for a
// shared shock.
constexpr uword kLinearModels = 5;

uvec usable_inputs(const Dictionary& dictionary, const ShapePlan& plan, uword effect,
                   bool current) {
  const uword n = dictionary.data.n_series();
  uvec usable(dictionary.size());
  for (uword i = 0; i < usable.n_elem; ++i) {
    const Input& input = dictionary.inputs[i];
    const bool in_time = input.lag > 0 || (current && input.series != effect);
    usable[i] = in_time && plan.allowed.at(effect, input.slice * n + input.series) != 0 ? 1 : 0;
  }
  return usable;
}

// Half of the level goes to the lags and half to the same period.
bool is_needed(const Trial& candidate, const Dictionary& dictionary, const ShapePlan& plan) {
  return candidate.log_p < std::log(plan.level / 2 / dictionary.data.n_series()) &&
         candidate.share > plan.least_share;
}

bool has_room(const VarData& data) {
  return data.n_free_rows() - (data.sparse ? data.exogenous.n_rows : data.n_regressors()) >=
         kFewestShapeRows;
}

void add_lagged_terms(EquationSearch& search, const Dictionary& dictionary, const ShapePlan& plan,
                      std::vector<FoundTerm>& found) {
  const uvec any(dictionary.size(), arma::fill::ones);
  const uword most = std::min(plan.most_terms, dictionary.data.rows.n_elem / kRowsPerShape);
  while (found.size() < most) {
    const std::vector<Trial> best = search.best(any);
    const auto chosen = std::find_if(best.begin(), best.end(), [&](const Trial& one) {
      return is_needed(one, dictionary, plan);
    });
    if (chosen == best.end()) break;
    found.push_back({search.term(*chosen), *chosen});
    search.add(*chosen);
  }
}

std::vector<EquationSearch> lagged_searches(const Dictionary& dictionary, const ShapePlan& plan) {
  std::vector<EquationSearch> searches;
  searches.reserve(dictionary.data.n_series());
  for (uword effect = 0; effect < dictionary.data.n_series(); ++effect)
    searches.emplace_back(dictionary, effect, usable_inputs(dictionary, plan, effect, false));
  return searches;
}

// The searches start from the terms that are `found` already.
std::vector<FoundTerm> find_lagged_terms(std::vector<EquationSearch>& searches,
                                         const Dictionary& dictionary, const ShapePlan& plan,
                                         std::vector<FoundTerm> found = {}) {
  std::vector<std::vector<FoundTerm>> by_effect(searches.size());
  for (const FoundTerm& one : found) {
    searches[one.term.effect].add(one.evidence);
    by_effect[one.term.effect].push_back(one);
  }
  ShapePlan laxer = plan;
  for (int pass = 0; pass < kLaggedPasses; ++pass) {
    run_parts(searches.size(), plan.threads, 1, [&](uword effect, vec&) {
      add_lagged_terms(searches[effect], dictionary, laxer, by_effect[effect]);
    });
    const std::size_t before = found.size();
    found.clear();
    for (const auto& terms : by_effect) found.insert(found.end(), terms.begin(), terms.end());
    // One term may be chance, and says nothing of the rest.
    if (found.size() == before || found.size() < 2 || !plan.learns_rate) break;
    laxer.level = plan.level * kLevelPerTerm * (found.size() - 1);
  }
  for (FoundTerm& one : found)
    one.term.log_odds = one.evidence.log_weight + std::log(laxer.level / plan.level);
  return found;
}

// The terms that show beside the first lag alone, as candidates of the whole `dictionary`.
std::vector<FoundTerm> terms_beside_first_lag(const Dictionary& dictionary, const ShapePlan& plan) {
  VarData shortest = dictionary.data;
  shortest.lags = shortest.lags.head(1);
  shortest.free.reset();
  shortest.shrinkage = {};
  const Dictionary own(shortest, plan.integrated);
  std::vector<EquationSearch> searches = lagged_searches(own, plan);
  std::vector<FoundTerm> found = find_lagged_terms(searches, own, plan);
  const auto place_of = [&](uword index) -> uword {
    const auto is_same = [&](const Input& input) {
      return input.series == own.inputs[index].series && input.lag == own.inputs[index].lag;
    };
    return std::find_if(dictionary.inputs.begin(), dictionary.inputs.end(), is_same) -
           dictionary.inputs.begin();
  };
  for (FoundTerm& one : found) {
    one.evidence.first = place_of(one.evidence.first);
    if (one.evidence.second != Trial::kCurve) one.evidence.second = place_of(one.evidence.second);
  }
  return found;
}

// How much less likely two shocks are as a link from the first than under the best linear model.
double link_handicap(const mat& cause, const mat& effect) {
  const mat both = arma::join_cols(cause, effect);
  const mat basis = row_basis(both);
  const vec parts = times_transposed(basis, effect);
  if (!(parts[1] > 0)) return arma::datum::inf;
  vec entropies(kLinearModels);
  for (uword i = 0; i < kLinearModels; ++i) {
    const double angle = -std::atan(parts[0] / parts[1]) * i / (kLinearModels - 1);
    const mat turned =
        times({{std::cos(angle), std::sin(angle)}, {-std::sin(angle), std::cos(angle)}}, basis);
    entropies[i] = spacing_entropy(turned.row(0).t()) + spacing_entropy(turned.row(1).t());
  }
  return cause.n_elem * (entropies[0] - entropies.min());
}

struct CurrentTerm {
  FoundTerm found;
  double gain;  // in log-likelihood, with each shock's own law

  bool has_cause(uword series) const {
    return std::any_of(found.term.inputs.begin(), found.term.inputs.end(), [&](const Input& input) {
      return input.lag == 0 && input.series == series;
    });
  }
};

// A line between shocks that are not normal looks curved from its far end. So a term must also make
// the shocks more distinct than any line does (Hoyer et al. 2009).
std::optional<CurrentTerm> best_current_term(const std::vector<EquationSearch>& searches,
                                             uword effect, const Dictionary& dictionary,
                                             const ShapePlan& plan) {
  const EquationSearch& search = searches[effect];
  uvec current(dictionary.size());
  for (uword i = 0; i < current.n_elem; ++i) current[i] = dictionary.is_current(i) ? 1 : 0;
  for (const Trial& candidate : search.best(current)) {
    if (!is_needed(candidate, dictionary, plan)) continue;
    const auto is_overruled = [&](uword input) {
      const uword cause = dictionary.inputs[input].series;
      const double against = dictionary.line_evidence.at(cause, effect);
      return current[input] != 0 &&
             against > kOverrulingLines * dictionary.line_evidence.at(effect, cause);
    };
    if (candidate.second != Trial::kCurve &&
        (is_overruled(candidate.first) || is_overruled(candidate.second)))
      continue;
    const auto [before, after] = search.residuals_with(candidate);
    CurrentTerm term{{search.term(candidate), candidate},
                     before.n_elem * (spacing_entropy(before.t()) - spacing_entropy(after.t()))};
    for (const Input& input : term.found.term.inputs) {
      if (input.lag == 0)
        term.gain -= link_handicap(searches[input.series].residuals(), search.residuals());
    }
    return term;
  }
  return std::nullopt;
}

// Returns whether it has added any. `links` is [effect, cause].
bool add_current_terms(std::vector<EquationSearch>& searches, const Dictionary& dictionary,
                       const ShapePlan& plan, mat& links, std::vector<FoundTerm>& found) {
  std::vector<CurrentTerm> offered;
  const Reachability reach(links);
  for (uword effect = 0; effect < searches.size(); ++effect) {
    uvec usable = usable_inputs(dictionary, plan, effect, true);
    for (uword i = 0; i < usable.n_elem; ++i) {
      if (dictionary.is_current(i) && reach.reaches(effect, dictionary.inputs[i].series))
        usable[i] = 0;
    }
    searches[effect].set_usable(usable);
    if (auto term = best_current_term(searches, effect, dictionary, plan)) offered.push_back(*term);
  }
  std::sort(offered.begin(), offered.end(),
            [](const auto& a, const auto& b) { return a.gain > b.gain; });
  const std::size_t before = found.size();
  for (const CurrentTerm& term : offered) {
    const uword effect = term.found.term.effect;
    double rival = 0;
    for (const CurrentTerm& other : offered) {
      if (other.has_cause(effect) && term.has_cause(other.found.term.effect))
        rival = std::max(rival, other.gain);
    }
    const Reachability below(links);
    bool closes_cycle = false;
    for (uword series = 0; series < links.n_rows; ++series)
      closes_cycle = closes_cycle || (term.has_cause(series) && below.reaches(effect, series));
    if (closes_cycle || term.gain < rival + kDirectionMargin) continue;
    for (uword series = 0; series < links.n_rows; ++series)
      links.at(effect, series) += term.has_cause(series) ? 1 : 0;
    searches[effect].add(term.found.evidence);
    found.push_back(term.found);
  }
  return found.size() > before;
}

std::vector<FoundTerm> search_from(const std::vector<FoundTerm>& start,
                                   const Dictionary& dictionary, const ShapePlan& plan) {
  const uword n = dictionary.data.n_series();
  std::vector<EquationSearch> searches = lagged_searches(dictionary, plan);
  std::vector<FoundTerm> found = find_lagged_terms(searches, dictionary, plan, start);
  mat links(n, n, arma::fill::zeros);
  bool goes_on = !plan.allowed.tail_cols(n).is_zero();
  for (int round = 0; round < kCurrentRounds && goes_on; ++round)
    goes_on = add_current_terms(searches, dictionary, plan, links, found);
  return found;
}

}  // namespace

std::vector<FoundTerm> find_terms(const VarData& data, const ShapePlan& plan) {
  if (!has_room(data)) return {};
  const Dictionary dictionary(data, plan.integrated);
  std::vector<FoundTerm> found = search_from({}, dictionary, plan);
  if (found.empty() || !plan.learns_rate || data.sparse || data.lags.n_elem == 1) return found;
  // Omitted curves lengthen the order, and in a short sample those lags then hide them.
  const std::vector<FoundTerm> hidden = terms_beside_first_lag(dictionary, plan);
  return hidden.size() > found.size() ? search_from(hidden, dictionary, plan) : found;
}

std::vector<FoundTerm> test_terms(const VarData& data, const ShapePlan& plan, const uvec& effects,
                                  const mat& groups) {
  if (!has_room(data))
    throw NumericError("A test against curves needs 40 rows beyond the coefficients of the lines.");
  const Dictionary dictionary(data, plan.integrated);
  std::vector<FoundTerm> found(std::size_t{effects.n_elem} * groups.n_cols);
  run_parts(found.size(), plan.threads, 1, [&](uword index, vec&) {
    const uword effect = effects[index % effects.n_elem];
    uvec tested(dictionary.size());
    for (uword i = 0; i < tested.n_elem; ++i)
      tested[i] = groups.at(dictionary.inputs[i].series, index / effects.n_elem) != 0 ? 1 : 0;
    const uvec usable = usable_inputs(dictionary, plan, effect, false);
    EquationSearch search(dictionary, effect, usable % (1 - tested));
    std::vector<FoundTerm> others;
    add_lagged_terms(search, dictionary, plan, others);
    search.set_usable(usable);
    for (const Trial& candidate : search.best(tested)) {
      if (candidate.log_p < found[index].evidence.log_p)
        found[index] = {search.term(candidate), candidate};
    }
  });
  return found;
}

}  // namespace varcause
