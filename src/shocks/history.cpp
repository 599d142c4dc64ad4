#include "shocks/history.h"

#include "numeric/dense.h"
#include "numeric/interrupt.h"

namespace varcause {

vec contributions(const VarModel& model, const Shocks& shocks, const mat& residuals,
                  const HistoryQuery& query) {
  const uword n = model.n_series();
  const mat impacts = impact_matrices(model.sigma, shocks);
  const uword n_rotations = impacts.n_cols / n;
  // Transposed and side by side, the maps from residuals to shocks.
  mat readers(arma::size(impacts));
  for (uword first = 0; first < impacts.n_cols; first += n) {
    mat inverse;
    if (!arma::inv(inverse, mat(impacts.cols(first, first + n - 1))))
      throw NumericError("The shocks are collinear, so the residuals cannot be split among them.");
    readers.cols(first, first + n - 1) = inverse.t();
  }
  mat parts(query.places.n_elem * n, query.parts.n_cols);
  for (uword part = 0; part < parts.n_cols; ++part) {
    checkpoint();
    const uvec counted = arma::find(arma::repmat(query.parts.col(part), n_rotations, 1));
    const mat share = times_transposed(impacts.cols(counted), readers.cols(counted)) / n_rotations;
    mat path(n, query.periods.back() + 1, arma::fill::zeros);
    path.cols(query.places(query.rows)) = times(share, residuals);
    propagate(model, query.periods, path);
    parts.col(part) = arma::vectorise(path.cols(query.places).t());
  }
  if (!parts.is_finite()) throw NumericError("The contributions of this explosive model overflow.");
  return parts.as_col();
}

}  // namespace varcause
