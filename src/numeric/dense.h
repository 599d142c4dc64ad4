// Matrix-level forms of the kernels, and factorisations that fail with a readable message.
#ifndef VARCAUSE_NUMERIC_DENSE_H
#define VARCAUSE_NUMERIC_DENSE_H

#include <optional>

#include "numeric/kernels.h"
#include "numeric/linalg.h"

namespace varcause {

inline Columns columns_of(const mat& x) { return {x.memptr(), x.n_rows}; }
inline Strided as_is(const mat& x) { return {x.memptr(), 1, x.n_rows}; }
inline Strided transposed(const mat& x) { return {x.memptr(), x.n_rows, 1}; }

// Unlike x.cols(), this is defined when x has no rows, as with a model that has no terms.
inline mat pick_columns(const mat& x, const uvec& columns) {
  return x.is_empty() ? mat(0, columns.n_elem) : mat(x.cols(columns));
}

// Likewise for x.t(), when x has no columns.
inline mat transpose(const mat& x) { return x.is_empty() ? mat(x.n_cols, x.n_rows) : mat(x.t()); }

// Likewise for x.head_rows(0).
inline mat first_rows(const mat& x, uword count) {
  return count == 0 ? mat(0, x.n_cols) : mat(x.head_rows(count));
}

mat times(const mat& left, const mat& right);
mat times_transposed(const mat& left, const mat& right);

// x x', in half the time of the plain product.
mat gram_of(const mat& x);

// Copies the lower triangle over the upper one.
void mirror_lower(mat& x);

// Lower-triangular L with L L' = covariance.
mat lower_cholesky(mat covariance);

mat invert_lower(const mat& lower);

// The inverse of the Cholesky factor, which makes variables of that covariance uncorrelated.
inline mat whitener_of(mat covariance) {
  return invert_lower(lower_cholesky(std::move(covariance)));
}

// The product with a lower-triangular matrix, which skips most of its zeros.
mat lower_times(const mat& lower, const mat& right);

// Square lower-triangular L with L L' = x x', by orthogonal transformations. It keeps the digits
// that forming x x' would lose, and accepts rank deficiency.
mat lower_root(const mat& x);

// An orthonormal basis of the rows of `x`, taken in turn. A row whose squared length, net of those
// before it, is negligible beside its entry in `sizes` gives zeros.
mat orthonormal_rows(const mat& x, const vec& sizes);

// The same beside each row's own squared length, times `scale`.
inline mat row_basis(const mat& x, double scale = 1) {
  return orthonormal_rows(x, scale * arma::sum(arma::square(x), 1));
}

// The rows that do not give zeros there, if `x` is standardised and has only these `columns`.
uvec independent_rows(const mat& x, const uvec& columns);

// The rows of `x`, less what the orthonormal rows of `basis` explain.
mat net_of(mat x, const mat& basis);

// Whether every eigenvalue lies inside the unit circle. Much cheaper than finding them.
bool powers_vanish(mat square);

// Nothing if `square` is singular.
std::optional<arma::cx_mat> try_complex_solve(arma::cx_mat square, arma::cx_mat right);

// The same for a lag polynomial on the unit circle; throws if it is singular.
arma::cx_mat complex_solve(const arma::cx_mat& polynomial, const arma::cx_mat& right);

}  // namespace varcause

#endif
