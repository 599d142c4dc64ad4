// Draws of a VAR whose series may act on each other within the period.
#ifndef VARCAUSE_VAR_STRUCTURAL_H
#define VARCAUSE_VAR_STRUCTURAL_H

#include <vector>

#include "resample/stream.h"
#include "var/curves.h"

namespace varcause {

// One draw, in the array [effect, cause, slice]. The slices are the lags, then the links within the
// period, then the covariance of the structural shocks. The columns of any curves and products
// follow. Most cells are zero, and are left out.
struct SparseDraw {
  uvec cells;
  vec values;
  uvec edges;  // the pairs [effect, cause] whose coefficients are a link, and no mere trace
};

// A series with a unit root enters as a difference, except at the first lag, which is its level.
struct StructuralDraws {
  uvec lags;
  uvec integrated;  // by series: 1 if it has a unit root
  std::vector<SparseDraw> draws;
  Terms terms = {};
  vec units = {};  // by which the draws divide each series of the data

  uword n_series() const { return integrated.n_elem; }
  uword first_term_column() const { return n_series() * (lags.n_elem + 2); }
  // The slices of a draw, side by side.
  mat expand(uword index) const;
  // [effect, cause]: 1 at each of its edges.
  mat graph(uword index) const;
};

// Solves (I - now) x = values in place by substitution, which keeps the exact zeros.
void pass_through_links(const mat& now, mat& values);

// Restates a draw's `lagged` slices for the levels of the series with a unit root.
mat in_levels(mat lagged, const mat& now, const uvec& integrated);

// The lag coefficients of the VAR in levels that a draw's `lagged` and `now` slices imply.
mat reduced_lags(mat lagged, const mat& now, const uvec& integrated);

// One draw with its shocks in an order: by level, within that class by class, and at random.
struct OrderedDraw {
  OrderedDraw(const StructuralDraws& sample, uword index, Stream& stream);

  mat slices;
  mat graph;
  uvec order;
  mat impact;  // the Cholesky factor of its covariance in that order
  bool curved;
};

// `slices` are side by side, and `graph` is not zero at the edges.
SparseDraw compress(const mat& slices, const mat& graph);

}  // namespace varcause

#endif
