// R's entry points to the joint posterior.
#include "convert.h"
#include "structure/joint.h"
#include "structure/searched.h"

using namespace varcause;

namespace {

using HeldChains = Rcpp::XPtr<std::optional<Chains>>;

// Means over the draws; empty if no values were drawn.
Rcpp::List write_latent(const LatentSums& sums) {
  using Rcpp::Named;
  if (sums.count == 0) return {};
  return Rcpp::List::create(Named("values") = mat(sums.values / sums.count),
                            Named("squares") = mat(sums.squares / sums.count),
                            Named("noisy") = write_vector(sums.noisy / sums.count),
                            Named("noise") = write_vector(sums.noise / sums.count));
}

std::vector<VarData> read_samples(const Rcpp::List& models) {
  std::vector<VarData> samples;
  for (const Rcpp::List data : models) samples.push_back(read_data(data));
  return samples;
}

Rcpp::List write_posterior(const JointPosterior& posterior) {
  using Rcpp::Named;
  const GraphSummary means = summarise_graphs(posterior.sample);
  return Rcpp::List::create(
      Named("sample") = write_structural(posterior.sample),
      Named("units") = write_vector(posterior.sample.units),
      Named("terms") = write_vector(means.terms), Named("strength") = posterior.strength,
      Named("edge") = means.edge, Named("trace") = means.trace, Named("shared") = means.shared,
      Named("reach") = means.reach, Named("inclusion") = means.inclusion,
      Named("coefficient") = means.coefficient, Named("exogenous") = write_vector(means.exogenous),
      Named("latent") = write_latent(posterior.latent));
}

Rcpp::List write_chain(const JointPosterior& chain) {
  using Rcpp::Named;
  const LatentSums& sums = chain.latent;
  return Rcpp::List::create(Named("sample") = write_structural(chain.sample),
                            Named("units") = chain.sample.units, Named("strength") = chain.strength,
                            Named("values") = sums.values, Named("squares") = sums.squares,
                            Named("noisy") = write_vector(sums.noisy),
                            Named("noise") = write_vector(sums.noise), Named("count") = sums.count);
}

JointPosterior read_chain(const Rcpp::List& chain, const Terms& terms) {
  JointPosterior drawn{read_structural(chain["sample"]),
                       Rcpp::as<mat>(chain["strength"]),
                       {Rcpp::as<mat>(chain["values"]), Rcpp::as<mat>(chain["squares"]),
                        Rcpp::as<vec>(chain["noisy"]), Rcpp::as<vec>(chain["noise"]),
                        Rcpp::as<double>(chain["count"])}};
  drawn.sample.terms = terms;
  drawn.sample.units = Rcpp::as<vec>(chain["units"]);
  return drawn;
}

}  // namespace

// A place for chains to stay between their rounds, which the caller must release. A finaliser could
// run after the library is unloaded.
// [[Rcpp::export(rng = false)]]
SEXP cpp_hold_chains() { return HeldChains(new std::optional<Chains>(), false); }

// [[Rcpp::export(rng = false)]]
void cpp_release_chains(SEXP held) { HeldChains(held).release(); }

// Without a place in `held`, the chains start again.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_run_chains(const Rcpp::List& models, const Rcpp::List& plan, SEXP held,
                          const Rcpp::List& job) {
  std::optional<Chains> own;
  std::optional<Chains>& chains = Rf_isNull(held) != 0 ? own : *HeldChains(held);
  if (!chains) {
    chains.emplace(
        read_samples(models),
        JointPlan{Rcpp::as<mat>(plan["required"]), Rcpp::as<mat>(plan["allowed_now"]),
                  read_indices(plan["wandering"]), Rcpp::as<double>(plan["positive_share"]),
                  Rcpp::as<uword>(plan["count"]), read_terms(plan["terms"])});
  }
  const auto drawn =
      chains->run(Rcpp::as<uvec>(plan["thinnings"]), read_job(job), Rf_isNull(held) == 0);
  Rcpp::GenericMatrix by_task(static_cast<int>(drawn.size()), 1);
  for (int i = 0; i < by_task.nrow(); ++i) by_task(i, 0) = write_chain(drawn[i]);
  return Rcpp::List::create(Rcpp::Named("parts") =
                                Rcpp::List::create(Rcpp::Named("chains") = by_task));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_pool_chains(const Rcpp::List& chains, const Rcpp::List& terms, int count) {
  std::vector<JointPosterior> parts;
  for (const Rcpp::List chain : chains) parts.push_back(read_chain(chain, read_terms(terms)));
  return write_posterior(pool_draws(std::move(parts), count));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_draw_around_searches(const Rcpp::List& models, const Rcpp::List& searches,
                                    int count) {
  std::vector<SearchedGraph> graphs;
  for (const Rcpp::List found : searches) {
    graphs.push_back({Rcpp::as<mat>(found["probability"]), Rcpp::as<mat>(found["shared"]),
                      Rcpp::as<mat>(found["correlation"]), read_terms(found["terms"])});
  }
  return write_posterior(draw_around_searches(read_samples(models), graphs, count));
}
