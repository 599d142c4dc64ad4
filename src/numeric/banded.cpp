#include "numeric/banded.h"

namespace varcause {
namespace {

// How many entries of column j lie within the matrix, the diagonal included.
uword band_height(const mat& band, uword j) { return std::min(band.n_rows, band.n_cols - j); }

}  // namespace

bool band_cholesky(mat& band) {
  for (uword j = 0; j < band.n_cols; ++j) {
    double* column = band.colptr(j);
    if (!(column[0] > 0)) return false;
    const double root = std::sqrt(column[0]);
    const uword height = band_height(band, j);
    for (uword d = 0; d < height; ++d) column[d] /= root;
    for (uword k = 1; k < height; ++k) {
      for (uword d = k; d < height; ++d) band.at(d - k, j + k) -= column[d] * column[k];
    }
  }
  return true;
}

void band_solve_lower(const mat& factor, vec& right) {
  for (uword j = 0; j < right.n_elem; ++j) {
    const double value = right[j] /= factor.at(0, j);
    for (uword d = 1; d < band_height(factor, j); ++d) right[j + d] -= factor.at(d, j) * value;
  }
}

void band_solve_upper(const mat& factor, vec& right) {
  for (uword j = right.n_elem; j-- > 0;) {
    // The value just found comes last, so the sum need not wait for it.
    double left = right[j];
    for (uword d = band_height(factor, j); d-- > 1;) left -= factor.at(d, j) * right[j + d];
    right[j] = left / factor.at(0, j);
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
