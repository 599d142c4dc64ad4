#include "structure/searched.h"

#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "numeric/statistics.h"
#include "structure/problem.h"
#include "structure/sizes.h"
#include "var/moments.h"

namespace varcause {
namespace {

// Less probable coefficients are never drawn. A lower bound costs time, and adds noise to the
// roles.
constexpr double kLeastProbability = 0.02;

// The lags, the current values and the columns of the curves, net of the exogenous terms.
mat net_variables(const VarData& data, const Terms& curves) {
  const mat variables = centred_variables(with_terms(data, curves));
  const mat terms = first_rows(variables, data.exogenous.n_rows);
  const mat net = net_of(variables.tail_rows(variables.n_rows - terms.n_rows), row_basis(terms));
  const uword curved = term_starts(curves).back();
  return arma::join_cols(net.tail_rows(net.n_rows - curved), first_rows(net, curved));
}

// `gram` holds the regressors and then the response. Returns the variance of the shock.
double draw_equation(const mat& gram, double rows, Stream& stream, vec& coefficients) {
  const uword m = gram.n_rows - 1;
  const mat root = lower_cholesky(gram);
  const double variance =
      root.back() * root.back() / (2 * stream.gamma(std::max(rows - m, 2.0) / 2));
  coefficients.set_size(m);
  for (uword i = 0; i < m; ++i)
    coefficients[i] = root.at(m, i) + std::sqrt(variance) * stream.normal();
  divide_by_lower(coefficients.memptr(), 1, m, columns_of(root));
  return variance;
}

void append(SparseDraw& draw, const uvec& cells, const vec& values) {
  draw.cells = arma::join_cols(draw.cells, cells);
  draw.values = arma::join_cols(draw.values, values);
}

// `variances` is series x draws.
void add_covariances(const SearchedGraph& graph, const mat& variances, Stream& stream,
                     std::vector<SparseDraw>& draws) {
  const uword n = variances.n_rows;
  const uword first_cell = graph.probability.n_elem;
  for (uword draw = 0; draw < draws.size(); ++draw)
    append(draws[draw], first_cell + (n + 1) * index_range(0, n), variances.col(draw));
  for (const uword pair : uvec(arma::find(arma::trimatl(graph.shared)))) {
    const uword i = pair % n;
    const uword j = pair / n;
    const double start = stream.uniform();
    for (uword draw = 0; draw < draws.size(); ++draw) {
      if (golden_sequence(draw, start) >= graph.shared[pair]) continue;
      const double covariance =
          graph.correlation[pair] * std::sqrt(variances.at(i, draw) * variances.at(j, draw));
      append(draws[draw], first_cell + uvec{pair, i * n + j}, {covariance, covariance});
    }
  }
}

JointPosterior draw_around_search(const VarData& data, const SearchedGraph& graph, uword count,
                                  Stream& stream) {
  const uword n = data.n_series();
  const mat variables = net_variables(data, graph.terms);
  const uword lines = graph.probability.n_cols;
  const arma::umat causes = regressor_causes(n, lines / n, graph.terms);
  const mat in_equation = with_terms(data, graph.terms).free_mask();
  const double rows = data.n_free_rows() - data.exogenous.n_rows;
  JointPosterior posterior{{data.lags, uvec(n, arma::fill::zeros), std::vector<SparseDraw>(count),
                            graph.terms, vec(n, arma::fill::ones)},
                           mat(n, n, arma::fill::zeros)};
  mat variances(n, count);
  for (uword effect = 0; effect < n; ++effect) {
    checkpoint();
    const vec probability = arma::join_cols(
        graph.probability.row(effect).t(),
        in_equation(uvec{effect}, index_range(data.exogenous.n_rows, causes.n_rows - lines)).t());
    const uvec candidates = arma::find(probability > kLeastProbability);
    const vec chances = probability(candidates);
    const mat chosen = variables.rows(arma::join_cols(candidates, uvec{lines - n + effect}));
    mat gram = times_transposed(chosen, chosen);
    gram.diag() *= 1 + kGramRidge;
    vec starts(candidates.n_elem);
    for (double& start : starts) start = stream.uniform();
    for (uword index = 0; index < count; ++index) {
      vec uniforms = starts;
      // Even a few draws then hold each coefficient about as often as its probability says.
      for (double& uniform : uniforms) uniform = golden_sequence(index, uniform);
      const uvec in = arma::find(uniforms < chances);
      const uvec with_response = arma::join_cols(in, uvec{candidates.n_elem});
      const uvec regressors = candidates(in);
      UsedRegressors used{gram(in, in), {}, causes.rows(regressors)};
      const double variance =
          draw_equation(gram(with_response, with_response), rows, stream, used.coefficients);
      const vec sizes = link_sizes(used, effect, n, rows * variance);
      SparseDraw& draw = posterior.sample.draws[index];
      // The covariance lies between the lines and the terms.
      append(draw, effect + n * (regressors + n * (regressors >= lines)), used.coefficients);
      draw.edges = arma::join_cols(draw.edges, uvec(effect + n * arma::find(sizes)));
      posterior.strength.row(effect) += sizes.t() / count;
      variances.at(effect, index) = variance;
    }
  }
  add_covariances(graph, variances, stream, posterior.sample.draws);
  return posterior;
}

}  // namespace

JointPosterior draw_around_searches(const std::vector<VarData>& samples,
                                    const std::vector<SearchedGraph>& graphs, uword count) {
  const uword each = (count + samples.size() - 1) / samples.size();
  Stream stream(1, 0);
  std::vector<JointPosterior> parts;
  for (uword i = 0; i < samples.size(); ++i)
    parts.push_back(draw_around_search(samples[i], graphs[i], each, stream));
  return pool_draws(std::move(parts), count);
}

}  // namespace varcause
