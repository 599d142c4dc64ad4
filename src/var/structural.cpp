#include "var/structural.h"

#include "numeric/graph.h"

namespace varcause {

void pass_through_links(const mat& now, mat& values) {
  if (now.is_zero()) return;
  for (const uword effect : uvec(arma::sort_index(Reachability(now).levels()))) {
    for (const uword cause : uvec(arma::find(now.row(effect))))
      values.row(effect) += now.at(effect, cause) * values.row(cause);
  }
}

mat reduced_lags(mat lagged, const mat& now, const uvec& integrated) {
  const uword n = now.n_rows;
  for (const uword series : uvec(arma::find(integrated))) {
    for (uword c = series + n; c < lagged.n_cols; c += n) {
      lagged.col(c - n) += lagged.col(c);
      lagged.col(c) *= -1;
    }
    lagged.col(series) -= now.col(series);
    lagged.at(series, series) += 1;
  }
  pass_through_links(now, lagged);
  return lagged;
}

mat StructuralDraws::expand(uword index) const {
  mat slices(n_series(), n_series() * (lags.n_elem + 2), arma::fill::zeros);
  slices(draws[index].cells) = draws[index].values;
  return slices;
}

mat StructuralDraws::graph(uword index) const {
  mat edges(n_series(), n_series(), arma::fill::zeros);
  edges(draws[index].edges).ones();
  return edges;
}

SparseDraw compress(const mat& slices, const mat& graph) {
  const uvec cells = arma::find(slices);
  return {cells, slices(cells), arma::find(graph)};
}

}  // namespace varcause
