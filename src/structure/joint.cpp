#include "structure/joint.h"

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
// model to the other. So a chain is warmed up for each, and the better one goes on.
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

Chains::Chains(const std::vector<VarData>& models, JointPlan plan) : plan_(std::move(plan)) {
  for (const VarData& data : models) {
    const vec units = problems_.empty() ? vec() : problems_.front().shock_sd;
    problems_.push_back(
        make_problem(data, plan_.required, plan_.allowed_now, plan_.wandering, units, plan_.terms));
    problems_.back().positive_share = plan_.positive_share;
    factors_.push_back(common_factors(problems_.back().innovations.t(), kFewestFactorSeries));
  }
  lags_ = models.front().lags;
}

JointPosterior Chains::run_round(JointChain& chain, const Problem& problem, uword thinning) const {
  const uword n = problem.n_series();
  JointPosterior drawn{{lags_, problem.integrated, {}, plan_.terms, problem.shock_sd},
                       mat(n, n, arma::fill::zeros)};
  for (uword draw = 0; draw < plan_.count; ++draw) {
    for (uword sweep = 0; sweep < thinning; ++sweep) chain.sweep();
    chain.judge_shapes();
    if (chain.latent()) chain.latent()->add_to(drawn.latent);
    const mat sizes = sizes_in_state(chain.shocks(), problem);
    drawn.strength += sizes / plan_.count;
    drawn.sample.draws.push_back(
        compress(slices_in_state(chain.shocks(), problem), without_traces(sizes, plan_.required)));
  }
  return drawn;
}

std::vector<JointPosterior> Chains::run(const uvec& thinnings, const Job& job, bool keep) {
  std::vector<JointPosterior> drawn(job.count);
  for (uword i = 0; i < job.count; ++i) states_.try_emplace(job.first + i);
  const Draws done = run_tasks(job, 1, [&](uword index, Stream& stream, vec& out) {
    const uword model = index / 2 % problems_.size();
    State& state = states_.at(index);
    if (!state.chain) {
      const uword burn_in = std::max(plan_.count * thinnings[0] / kSweepsPerWarmUp, kLeastWarmUp);
      state.stream = std::make_unique<Stream>(stream);
      state.chain =
          warm_chain(problems_[model], factors_[model], index % 2 == 0, burn_in, *state.stream);
    }
    JointPosterior& own = drawn[index - job.first];
    for (; state.rounds < thinnings.n_elem; ++state.rounds)
      own = run_round(*state.chain, problems_[model], thinnings[state.rounds]);
    if (!keep) state = {};
    out[0] = arma::accu(own.strength);
  });
  if (!done.failure.empty()) throw NumericError(done.failure);
  return drawn;
}

}  // namespace varcause
