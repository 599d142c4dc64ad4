#include "adapt/adapt.h"

#include "adapt/extremes.h"
#include "adapt/order.h"
#include "adapt/terms.h"
#include "adapt/verdicts.h"
#include "var/fit.h"
#include "var/selection.h"

namespace varcause {
namespace {

// More passes let the remedies agree more often, and each repeats every check.
constexpr int kMostPasses = 4;
// Outliers make distant lags look useful, so the first pass looks for them in a short model. A
// longer one would absorb them; a shorter one leaves more dynamics in the residuals.
constexpr uword kFirstOrder = 2;
// The rows, in all and per coefficient, that the checks for outliers and volatility need. Larger
// values leave more short samples unchecked; smaller ones judge overfitted residuals.
constexpr uword kFewestRows = 20;
constexpr double kRowsToCheckResiduals = 1.5;
// No coincidence of rare shocks gives a lag this much evidence. A lower value cuts short the memory
// of floods; a higher one lengthens that of counts.
constexpr double kOverwhelmingLogP = -35;
// A series is smooth if the model leaves less than this share of its changes' variance. A larger
// share denies more series their long lags.
constexpr double kLeastUnexplained = 0.02;

bool has_rows(const VarData& data, double rows_per_coefficient) {
  if (data.sparse)
    return data.n_free_rows() >=
           rows_per_coefficient * (data.exogenous.n_rows + data.lags.n_elem + 1);
  return data.n_free_rows() >= rows_per_coefficient * data.n_regressors() + data.n_series();
}

// The most lags up to `order` that leave the rows that the plan asks for.
VarData longest_model(const Sample& sample, const AdaptPlan& plan, const Changes& changes,
                      uword order) {
  VarData longest = assemble(sample, changes, index_range(1, order));
  while (longest.lags.n_elem > 1 && !has_rows(longest, plan.rows_per_coefficient))
    longest = assemble(sample, changes, longest.lags.head(longest.lags.n_elem - 1));
  return longest;
}

// A few coincidences of rare shocks make any lag look needed, so a robust test must agree unless
// the evidence is overwhelming.
vec confirmed_evidence(const Sample& sample, const Changes& changes, vec log_p) {
  const vec robust = residual_cross_lags(assemble(sample, changes, {1}), log_p.n_elem).log_p;
  for (uword l = 1; l < log_p.n_elem; ++l) {
    if (log_p[l] > kOverwhelmingLogP) log_p[l] = std::max(log_p[l], robust[l]);
  }
  return log_p;
}

// The lags of such a series are so collinear that many more of them would only fit rounding errors.
bool has_smooth_series(const VarData& data) {
  const mat changes = data.series.cols(data.rows) - data.series.cols(data.rows - 1);
  const vec unexplained = fit_part(data).sigma.diag() / arma::mean(arma::square(changes), 1);
  return unexplained.min() < kLeastUnexplained;
}

// The search doubles its reach for as long as its last lags are needed.
void choose_order(const Sample& sample, const AdaptPlan& plan, Adaptation& state) {
  if (!plan.lags.is_empty()) return;
  uword reach = std::max(plan.max_order, state.lag_log_p.n_elem);
  while (true) {
    const VarData longest = longest_model(sample, plan, state.changes, reach);
    state.lag_log_p = lag_evidence(longest);
    if (state.volatility.events)
      state.lag_log_p = confirmed_evidence(sample, state.changes, state.lag_log_p);
    state.lags = index_range(1, sufficient_order(state.lag_log_p));
    const bool at_limit = state.lag_log_p.n_elem < reach || reach >= plan.farthest_order;
    if (at_limit || !asks_for_more(state.lag_log_p) || has_smooth_series(longest)) return;
    reach = std::min(2 * reach, plan.farthest_order);
  }
}

// Each fault disturbs the checks for the others, so every pass decides everything again, given the
// other remedies as they stand.
Adaptation next_pass(const Sample& sample, const AdaptPlan& plan, Adaptation state, bool first) {
  Changes& changes = state.changes;
  changes.terms = choose_terms(sample, changes, plan.shifts, std::max(plan.lags.n_elem, uword{1}));
  choose_order(sample, plan, state);
  const bool shorten = first && plan.lags.is_empty() && state.lags.n_elem > kFirstOrder;
  const uvec lags = shorten ? index_range(1, kFirstOrder) : state.lags;
  const VarData data = assemble(sample, changes, lags);
  state.too_short = data.rows.n_elem < kFewestRows || !has_rows(data, kRowsToCheckResiduals);
  if (state.too_short) return state;
  if (plan.outliers) state.outliers = set_aside_outliers(sample, lags, changes);
  if (plan.volatility) {
    VarData cleaned = assemble(sample, changes, lags);
    state.volatility = find_volatility(sample, cleaned);
    if (sample.sparse && state.volatility.changes) {
      // Shocks that pass from series to series look like clustering until those edges are in.
      cleaned.free.ones();
      cleaned.free.tail_cols(cleaned.n_series() * lags.n_elem) =
          select_coefficients(cleaned, 1).selected;
      state.volatility = find_volatility(sample, cleaned);
    }
    changes.volatility = state.volatility.path;
  }
  return state;
}

void check_usable(const Sample& sample, const Adaptation& state) {
  const VarData data = assemble(sample, state.changes, state.lags);
  if (!has_rows(data, 1)) throw NumericError("Too few rows are left.");
  fit_part(data);
}

bool same_decisions(const Adaptation& first, const Adaptation& second) {
  return first.changes.terms == second.changes.terms && first.lags.n_elem == second.lags.n_elem &&
         first.outliers.size() == second.outliers.size() &&
         first.volatility.changes == second.volatility.changes;
}

bool is_plain(const Adaptation& state) {
  return state.outliers.empty() && !state.volatility.changes && !state.volatility.events &&
         state.lags.n_elem <= kFirstOrder;
}

std::optional<Adaptation> run_passes(const Sample& sample, const AdaptPlan& plan) {
  Adaptation state{no_changes(sample), plan.lags.is_empty() ? uvec{1} : plan.lags, {}, {}, {}};
  try {
    check_usable(sample, state);
  } catch (const NumericError&) {
    return std::nullopt;
  }
  for (int pass = 0; pass < kMostPasses; ++pass) {
    try {
      Adaptation next = next_pass(sample, plan, state, pass == 0);
      const bool agreed = pass == 0 ? is_plain(next) : same_decisions(state, next);
      if (!agreed && pass + 1 == kMostPasses) choose_order(sample, plan, next);
      check_usable(sample, next);
      state = std::move(next);
      state.converged = agreed;
      if (agreed) break;
    } catch (const NumericError&) {
      // A series that is itself a step has nothing left once its one move is a shift or is set
      // aside. The other remedies can do without those.
      if (plan.shifts || plan.outliers) {
        AdaptPlan fewer = plan;
        (plan.shifts ? fewer.shifts : fewer.outliers) = false;
        std::optional<Adaptation> rest = run_passes(sample, fewer);
        if (rest) rest->changes.singular = true;
        return rest;
      }
      // A remedy has made the regression singular, so the model before it stands.
      state.changes.singular = true;
      if (pass == 0) choose_order(sample, plan, state);
      break;
    }
  }
  return state;
}

}  // namespace

std::optional<Adaptation> adapt_model(const Sample& sample, const AdaptPlan& plan) {
  if (!plan.outliers) return run_passes(sample, plan);
  Sample calm = sample;
  const std::vector<Outlier> episodes = remove_dominant_episodes(calm);
  std::optional<Adaptation> state = run_passes(calm, plan);
  if (!state) return episodes.empty() ? state : run_passes(sample, plan);
  keep_real_shocks(calm, state->outliers, state->changes);
  for (const Outlier& episode : episodes) {
    leave_out(episode, state->changes);
    state->outliers.push_back(episode);
  }
  // Each episode costs the rows that have it as a lag, which may leave too few for the order.
  if (plan.lags.is_empty())
    state->lags = longest_model(sample, plan, state->changes, state->lags.back()).lags;
  return state;
}

double largest_root(const Sample& sample, const Adaptation& adapted) {
  return root_moduli(fit_var(assemble(sample, adapted.changes, adapted.lags)).model).max();
}

}  // namespace varcause
