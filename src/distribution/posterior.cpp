#include "distribution/posterior.h"

#include "numeric/dense.h"
#include "numeric/graph.h"
#include "var/roots.h"
#include "var/trends.h"

namespace varcause {
namespace {

// Up to this many series times lags, an infinite horizon is exact. Beyond, the roots of every draw
// would cost more than all the rest, so the responses are summed over `fallback_steps` at most.
constexpr uword kMostExactStates = 60;
// From this many series on, loops that skip the zeros are the quicker ones.
constexpr uword kFewestSparseSeries = 24;

// A passing effect on a series with a unit root has no share in the limit. That series would then
// count as a source, though the graph says that it follows.
bool loses_causes(const mat& influence, const mat& graph) {
  const Reachability in_limit(influence);
  const Reachability in_graph(graph);
  for (uword i = 0; i < graph.n_rows; ++i) {
    if (in_limit.is_source(i) && !in_graph.is_source(i)) return true;
  }
  return false;
}

// Of a draw's lines, and whether they are stable.
std::pair<mat, bool> linear_influence(const StructuralDraws& sample, const OrderedDraw& draw,
                                      Horizon horizon, bool exact) {
  horizon.negligible_energy = kRoughEnergy;
  const uword n = sample.n_series();
  const uword k = n * sample.lags.n_elem;
  const mat now = draw.slices.cols(k, k + n - 1);
  VarModel model{reduced_lags(draw.slices.head_cols(k), now, sample.integrated), sample.lags, {}};
  mat impact = draw.impact;
  const mat sources = Reachability(draw.graph + arma::abs(impact)).as_matrix();
  pass_through_links(now, impact);
  model.sigma = arma::diagmat(arma::sum(arma::square(impact), 1));
  if (exact && arma::any(sample.integrated)) model.unit_roots = count_unit_roots(model);
  const bool stable = exact && is_stable(model);
  model.sparse = !exact && n >= kFewestSparseSeries;
  mat influence = variance_shares(model, impact, horizon.given_stability(stable)) % sources;
  if (stable && model.unit_roots > 0 && loses_causes(influence, draw.graph))
    influence = variance_shares(model, impact, horizon.given_stability(false)) % sources;
  return {influence, stable};
}

}  // namespace

Draws posterior_influences(const StructuralDraws& sample, const Horizon& horizon,
                           const Histories* histories, const vec& sizes, const Job& job) {
  const uword n = sample.n_series();
  const bool exact = horizon.steps == 0 && n * sample.lags.back() <= kMostExactStates;
  const ShockQuery query{
      sizes, horizon.steps,
      histories != nullptr ? affordable_histories(*histories, horizon.steps) : 0};
  return run_tasks(job, n * n + 1, [&](uword index, Stream& stream, vec& out) {
    const OrderedDraw draw(sample, index, stream);
    mat influence;
    bool stable = true;
    if (histories != nullptr && draw.curved) {
      influence = generalised_responses(*histories, draw, query, stream).variances %
                  Reachability(draw.graph + arma::abs(draw.impact)).as_matrix();
    } else {
      std::tie(influence, stable) = linear_influence(sample, draw, horizon, exact);
    }
    // Only traces may be left in a row, and its series is then its own source.
    influence.diag() += arma::conv_to<vec>::from(arma::sum(influence, 1) == 0);
    out.head(n * n) = arma::vectorise(normalise_rows(influence));
    out[n * n] = exact && !stable ? 1 : 0;
  });
}

mat trace_each(const mat& influences, const Tracing& tracing, uword threads) {
  const uword n = tracing.starts.n_cols;
  return run_parts(influences.n_cols, threads, tracing.starts.n_elem, [&](uword draw, vec& out) {
    out = arma::vectorise(trace_shares(arma::reshape(influences.col(draw), n, n), tracing));
  });
}

}  // namespace varcause
