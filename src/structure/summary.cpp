#include "structure/summary.h"

#include "numeric/graph.h"
#include "numeric/interrupt.h"

namespace varcause {

JointPosterior pool_draws(std::vector<JointPosterior> parts, uword count) {
  const JointPosterior& first = parts.front();
  JointPosterior pooled{
      {first.sample.lags, first.sample.integrated, {}, first.sample.terms, first.sample.units},
      mat(arma::size(first.strength), arma::fill::zeros)};
  for (const JointPosterior& part : parts) {
    pooled.strength += part.strength / parts.size();
    pooled.latent.add(part.latent);
  }
  for (uword draw = 0; draw < count; ++draw)
    pooled.sample.draws.push_back(
        std::move(parts[draw % parts.size()].sample.draws[draw / parts.size()]));
  return pooled;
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
