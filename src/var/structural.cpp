#include "var/structural.h"

#include "numeric/dense.h"
#include "numeric/graph.h"

namespace varcause {
namespace {

uvec order_of_shocks(const Reachability& reach, Stream& stream) {
  const uword n = reach.size();
  uvec classes = index_range(0, n);
  uvec members = classes;
  stream.shuffle(classes);
  stream.shuffle(members);
  const uvec class_place = reach.levels() * n + classes(reach.leaders());
  return members(arma::stable_sort_index(class_place(members)));
}

}  // namespace

void pass_through_links(const mat& now, mat& values) {
  if (now.is_zero()) return;
  for (const uword effect : uvec(arma::sort_index(Reachability(now).levels()))) {
    for (const uword cause : uvec(arma::find(now.row(effect))))
      values.row(effect) += now.at(effect, cause) * values.row(cause);
  }
}

mat in_levels(mat lagged, const mat& now, const uvec& integrated) {
  const uword n = now.n_rows;
  for (const uword series : uvec(arma::find(integrated))) {
    for (uword c = series + n; c < lagged.n_cols; c += n) {
      lagged.col(c - n) += lagged.col(c);
      lagged.col(c) *= -1;
    }
    lagged.col(series) -= now.col(series);
    lagged.at(series, series) += 1;
  }
  return lagged;
}

mat reduced_lags(mat lagged, const mat& now, const uvec& integrated) {
  lagged = in_levels(std::move(lagged), now, integrated);
  pass_through_links(now, lagged);
  return lagged;
}

mat StructuralDraws::expand(uword index) const {
  mat slices(n_series(), first_term_column() + term_starts(terms).back(), arma::fill::zeros);
  slices(draws[index].cells) = draws[index].values;
  return slices;
}

mat StructuralDraws::graph(uword index) const {
  mat edges(n_series(), n_series(), arma::fill::zeros);
  edges(draws[index].edges).ones();
  return edges;
}

OrderedDraw::OrderedDraw(const StructuralDraws& sample, uword index, Stream& stream)
    : slices(sample.expand(index)),
      graph(sample.graph(index)),
      order(order_of_shocks(Reachability(graph), stream)),
      impact(arma::size(graph)),
      curved(sample.draws[index].cells.max() >= graph.n_rows * sample.first_term_column()) {
  impact(order, order) =
      lower_cholesky(slices(order, order + sample.first_term_column() - graph.n_rows));
}

SparseDraw compress(const mat& slices, const mat& graph) {
  const uvec cells = arma::find(slices);
  return {cells, slices(cells), arma::find(graph)};
}

}  // namespace varcause
