// How large a link is, and whether that is large enough to matter.
#ifndef VARCAUSE_STRUCTURE_SIZES_H
#define VARCAUSE_STRUCTURE_SIZES_H

#include "var/curves.h"

namespace varcause {

// The regressors that one equation uses in one draw.
struct UsedRegressors {
  mat gram;
  vec coefficients;
  arma::umat causes;  // two for each, which differ only in a product
};

// Those two columns for all regressors: `slices` of the series, the columns of the terms, and
// `others` that are no link. The last get the number of series.
arma::umat regressor_causes(uword n_series, uword slices, const Terms& terms, uword others = 0);

// By cause: how far the log variance of the effect's shock would rise without that cause's link, if
// the other links made up for it as well as they can. `shock_squares` is that shock's sum of
// squares.
vec link_sizes(const UsedRegressors& used, uword effect, uword n_series, double shock_squares);

// Noise on a series, a curve or too few lags leave a faint echo of each strong link: its reverse,
// or a short cut along a chain. With enough rows every such trace is probable. So a small link
// counts as one if a far stronger chain, in either direction, joins its two series. Returns
// `sizes`, [effect, cause], with zeros for the traces that are not `required`.
mat without_traces(mat sizes, const mat& required);

}  // namespace varcause

#endif
