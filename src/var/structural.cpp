#include "var/structural.h"

namespace varcause {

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
