#include "structure/joint.h"

#include <memory>

#include "numeric/graph.h"
#include "numeric/interrupt.h"
#include "structure/chain.h"
#include "structure/sizes.h"

namespace varcause {
namespace {

// The burn-in is one sweep for every so many that count, and at least the second. A longer one
// takes time; a shorter one leaves the start in the draws.
constexpr uword kSweepsPerWarmUp = 3;
constexpr uword kLeastWarmUp = 60;
// Among fewer series a factor has as many parameters as their covariances, and so explains nothing.
constexpr uword kFewestFactorSeries = 4;

// The shapes are weighed as soon as the chain has moved, and again as its graph takes form. Returns
// the chain's mean criterion over the last third.
double warm_up(JointChain& chain, uword sweeps) {
  const uword third = sweeps / 3;
  double criterion = 0;
  for (uword sweep = 1; sweep <= 3 * third; ++sweep) {
    chain.sweep();
    if (sweep == 2 || sweep == third || sweep == 2 * third) chain.weigh_shapes();
    if (sweep > sweeps / 2) chain.judge_shapes();
    if (sweep > 2 * third) criterion += chain.criterion() / third;
  }
  return criterion;
}

// Common factors and a web of links can explain the same correlations, and no chain passes from one
// account to the other. So a chain is warmed up for each, and the better one goes on.
std::unique_ptr<JointChain> warm_chain(const Problem& problem, const Factors& factors, bool full,
                                       uword sweeps, Stream& stream) {
  auto plain = std::make_unique<JointChain>(problem, Factors{}, full, stream);
  if (factors.loadings.is_empty()) {
    warm_up(*plain, sweeps);
    return plain;
  }
  auto with_factors = std::make_unique<JointChain>(problem, factors, full, stream);
  const double criterion = warm_up(*plain, sweeps);
  return warm_up(*with_factors, sweeps) < criterion ? std::move(with_factors) : std::move(plain);
}

mat sizes_in_state(const ShockCovariance& shocks, const Problem& problem) {
  const uword n = problem.n_series();
  const double rows = problem.rows;
  // Like the own lags, the factors are held fixed and are no link.
  const arma::umat causes =
      regressor_causes(n, problem.allowed.n_rows / n, problem.terms, shocks.n_factor_terms());
  mat sizes(n, n);
  for (uword effect = 0; effect < n; ++effect) {
    const uvec at = arma::find(shocks.coefficients().col(effect));
    const UsedRegressors used{shocks.gram()(at, at), shocks.coefficients()(at, uvec{effect}),
                              causes.rows(at)};
    sizes.row(effect) =
        link_sizes(used, effect, n, rows * shocks.covariance().at(effect, effect)).t();
  }
  return sizes;
}

// Laid out as SparseDraw says.
mat slices_in_state(const ShockCovariance& shocks, const Problem& problem) {
  mat slices = shocks.coefficients().head_rows(shocks.n_given()).t();
  slices.insert_cols(problem.allowed.n_rows, shocks.total_covariance());
  return slices;
}

}  // namespace

JointPosterior sample_joint_posterior(const std::vector<VarData>& models, const JointPlan& plan,
                                      const Job& job) {
  std::vector<Problem> problems;
  std::vector<Factors> factors;
  for (const VarData& data : models) {
    const vec units = problems.empty() ? vec() : problems.front().shock_sd;
    problems.push_back(
        make_problem(data, plan.required, plan.allowed_now, plan.wandering, units, plan.terms));
    problems.back().positive_share = plan.positive_share;
    factors.push_back(common_factors(problems.back().innovations.t(), kFewestFactorSeries));
  }
  const uword n = models.front().n_series();
  JointPosterior posterior{
      {models.front().lags, problems.front().integrated, {}, plan.terms, problems.front().shock_sd},
      {}};
  const uword kept = (plan.count + job.count - 1) / job.count;
  posterior.sample.draws.resize(std::size_t{job.count} * kept);
  std::vector<LatentSums> latent(job.count);
  const Draws strengths = run_tasks(job, n * n, [&](uword index, Stream& stream, vec& out) {
    const uword burn_in = std::max(kept * plan.thinning / kSweepsPerWarmUp, kLeastWarmUp);
    const uword model = index / 2 % problems.size();
    const Problem& problem = problems[model];
    const auto chain = warm_chain(problem, factors[model], index % 2 == 0, burn_in, stream);
    const ShockCovariance& state = chain->shocks();
    for (uword draw = 0; draw < kept; ++draw) {
      for (uword sweep = 0; sweep < plan.thinning; ++sweep) chain->sweep();
      chain->judge_shapes();
      if (chain->latent()) chain->latent()->add_to(latent[index - job.first]);
      const mat sizes = sizes_in_state(state, problem);
      out += arma::vectorise(sizes) / kept;
      posterior.sample.draws[draw * job.count + index - job.first] =
          compress(slices_in_state(state, problem), without_traces(sizes, plan.required));
    }
  });
  if (!strengths.failure.empty()) throw NumericError(strengths.failure);
  posterior.sample.draws.resize(plan.count);
  for (const LatentSums& sums : latent) posterior.latent.add(sums);
  posterior.strength = arma::reshape(arma::mean(strengths.values, 1), n, n);
  return posterior;
}

GraphSummary summarise_graphs(const StructuralDraws& sample) {
  const uword n = sample.n_series();
  const mat pairs(n, n, arma::fill::zeros);
  const mat cells(n, n * (sample.lags.n_elem + 1), arma::fill::zeros);
  const mat on_diagonal(n, n, arma::fill::eye);
  GraphSummary sums{pairs,
                    pairs,
                    pairs,
                    pairs,
                    cells,
                    cells,
                    vec(sample.terms.size(), arma::fill::zeros),
                    vec(n, arma::fill::zeros)};
  const uvec starts = term_starts(sample.terms) + sample.first_term_column();
  for (uword index = 0; index < sample.draws.size(); ++index) {
    checkpoint();
    const SparseDraw& draw = sample.draws[index];
    const mat graph = sample.graph(index);
    mat traces = pairs;
    mat covaries = pairs;
    std::vector<uword> used;
    const auto add_cell = [&](uword cell, double value) {
      const uword pair = cell % pairs.n_elem;
      if (on_diagonal[pair] != 0) return;
      if (cell >= cells.n_elem) {
        covaries[pair] = 1;
      } else if (graph[pair] == 0) {
        traces[pair] = 1;
      } else {
        used.push_back(cell);
        sums.coefficient[cell] += value;
      }
    };
    const uvec columns = draw.cells / n;
    for (uword i = 0; i < draw.cells.n_elem; ++i) {
      const uword column = columns[i];
      if (column < starts.front()) {
        add_cell(draw.cells[i], draw.values[i]);
        continue;
      }
      const auto term = std::upper_bound(starts.begin(), starts.end(), column) - starts.begin() - 1;
      if (column != starts[term]) continue;
      sums.terms[term] += 1;
      for (const Input& input : sample.terms[term].inputs)
        add_cell(sample.terms[term].effect + n * (input.slice * n + input.series), 0);
    }
    mat acts_now = pairs;
    for (const uword cell : uvec(arma::unique(uvec(used)))) {
      sums.inclusion[cell] += 1;
      if (cell + pairs.n_elem >= cells.n_elem) acts_now[cell % pairs.n_elem] = 1;
    }
    const Reachability reach(graph);
    sums.edge += graph;
    sums.trace += traces;
    sums.shared += covaries % (1 - acts_now - acts_now.t());
    sums.reach += reach.as_matrix();
    for (uword i = 0; i < n; ++i) sums.exogenous[i] += reach.is_source(i) ? 1 : 0;
  }
  const auto count = static_cast<double>(sample.draws.size());
  return {sums.edge / count,  sums.trace / count,     sums.shared / count,
          sums.reach / count, sums.inclusion / count, sums.coefficient / count,
          sums.terms / count, sums.exogenous / count};
}

}  // namespace varcause
