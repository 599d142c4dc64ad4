#include "distribution/graphs.h"

#include "numeric/graph.h"
#include "var/bias.h"
#include "var/fit.h"

namespace varcause {
namespace {

Shocks hierarchy_of(const mat& edges, const uvec& order) {
  const Reachability reach(edges);
  return {Shocks::Kind::kCholesky, order, reach.as_matrix(), reach.levels()};
}

mat with_faint_edges(mat edges, const VarData& data) {
  const uvec level = Reachability(edges).levels();
  const mat free = data.free_mask();
  for (uword cause = 0; cause < edges.n_cols; ++cause) {
    const uvec allowed = arma::any(mat(free.cols(data.regressors_of(uvec{cause}))), 1);
    for (uword effect = 0; effect < edges.n_rows; ++effect) {
      if (level[cause] < level[effect] && allowed[effect] != 0) edges(effect, cause) = 1;
    }
  }
  return edges;
}

}  // namespace

Draws bootstrap_shares_over_graphs(const VarData& data, const mat& graphs, const uvec& order,
                                   const Horizon& horizon, const Tracing& tracing,
                                   const Resampling& resampling) {
  const uword n = data.n_series();
  const uword lagged = n * data.lags.n_elem;
  const uword width = tracing.starts.n_elem;
  return run_tasks(resampling.job, width + 1, [&](uword index, Stream& stream, vec& out) {
    const mat edges = arma::reshape(graphs.col(stream.below(graphs.n_cols)), n, n);
    const Shocks shocks =
        hierarchy_of(index % 2 == 0 ? edges : with_faint_edges(edges, data), order);
    VarData sample = data;
    sample.free = data.free_mask();
    sample.free.tail_cols(lagged) %= arma::repmat(shocks.ancestors, 1, data.lags.n_elem);
    const mat bias =
        resampling.bias.is_empty() ? mat() : mat(resampling.bias % sample.free.tail_cols(lagged));
    const Process process = without_bias(fitted_process(sample, sample.free), bias, sample);
    VarSampler(sample, process, resampling.scheme).draw(stream, sample);
    const VarModel model = without_bias(fit_var(sample, kReplicatePivot).model, bias);
    const bool stable = is_stable(model);
    const mat influence = variance_shares(model, shocks, horizon.given_stability(stable));
    out.head(width) = arma::vectorise(trace_shares(influence, tracing));
    out[width] = stable ? 0 : 1;
  });
}

}  // namespace varcause
