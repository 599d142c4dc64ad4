#include "numeric/banded.h"

#include "numeric/interrupt.h"
#include "numeric/kernels.h"

namespace varcause {
namespace {

// How many entries of column j lie within the matrix, the diagonal included.
uword band_height(const mat& band, uword j) { return std::min(band.n_rows, band.n_cols - j); }

}  // namespace

// Each column is one product with those before it. They are kept in a window with zeros below the
// band, so that they form an ordinary matrix.
bool band_cholesky(mat& band) {
  // Columns between moves of the window. More outgrow the cache; fewer move it more often.
  constexpr uword kWindowColumns = 64;
  const uword width = band.n_rows;
  const uword earlier = width - 1;
  const uword stride = 2 * width;
  mat window(stride, earlier + kWindowColumns, arma::fill::zeros);
  for (uword j = 0, place = earlier; j < band.n_cols; ++j, ++place) {
    if (place == window.n_cols) {
      checkpoint();
      std::copy(window.colptr(kWindowColumns - 1) + stride, window.end(), window.begin());
      place = earlier;
    }
    double* sums = window.colptr(place);
    const double* row = window.colptr(place - earlier) + earlier;
    multiply(
        {width, 1, earlier, Columns{row, stride - 1}, Strided{row, stride - 1, 0}, sums, stride});
    double* column = band.colptr(j);
    const double pivot = column[0] - sums[0];
    if (!(pivot > 0)) return false;
    const double scale = 1 / std::sqrt(pivot);
    for (uword d = 0; d < band_height(band, j); ++d)
      sums[d] = column[d] = (column[d] - sums[d]) * scale;
  }
  return true;
}

void band_solve_lower(const mat& factor, vec& right) {
  for (uword j = 0; j < right.n_elem; ++j) {
    // The reciprocal does not wait for the value before, as a division would.
    const double value = right[j] *= 1 / factor.at(0, j);
    for (uword d = 1; d < band_height(factor, j); ++d) right[j + d] -= factor.at(d, j) * value;
  }
}

void band_solve_upper(const mat& factor, vec& right) {
  for (uword j = right.n_elem; j-- > 0;) {
    // The value just found comes last, so the sum need not wait for it.
    double left = right[j];
    for (uword d = band_height(factor, j); d-- > 1;) left -= factor.at(d, j) * right[j + d];
    right[j] = left * (1 / factor.at(0, j));
  }
}

vec band_solve(const mat& factor, vec right) {
  band_solve_lower(factor, right);
  band_solve_upper(factor, right);
  return right;
}

mat band_inverse(const mat& factor) {
  mat inverse(arma::size(factor), arma::fill::zeros);
  for (uword j = factor.n_cols; j-- > 0;) {
    const uword height = band_height(factor, j);
    for (uword d = height; d-- > 0;) {
      double sum = d == 0 ? 1 / factor.at(0, j) : 0;
      for (uword k = 1; k < height; ++k)
        sum -= factor.at(k, j) * (k > d ? inverse.at(k - d, j + d) : inverse.at(d - k, j + k));
      inverse.at(d, j) = sum / factor.at(0, j);
    }
  }
  return inverse;
}

}  // namespace varcause
