#include "numeric/dense.h"

#include "numeric/interrupt.h"
#include "numeric/statistics.h"

namespace varcause {
namespace {

// Thirty squarings separate roots that are 1e-8 from the unit circle. More take longer on a unit
// root; fewer call more stable models unstable.
constexpr int kMostSquarings = 30;

// The lower-triangular matrix that turns the rows of `x` into orthonormal_rows().
mat orthonormal_map(const mat& x, const vec& sizes) {
  const mat gram = gram_of(x);
  const uword size = gram.n_rows;
  mat map(size, size, arma::fill::zeros);
  mat columns = map;  // its transpose
  vec overlap(size);
  for (uword i = 0; i < size; ++i) {
    multiply({i, 1, i, columns_of(map), Strided{gram.colptr(i), 1, 0}, overlap.memptr(), size});
    double left = gram.at(i, i);
    for (uword j = 0; j < i; ++j) left -= overlap[j] * overlap[j];
    if (!(left > 1e-6 * sizes[i])) continue;
    multiply({i, 1, i, columns_of(columns), as_is(overlap), columns.colptr(i), size});
    columns.at(i, i) = -1;
    columns.col(i) /= -std::sqrt(left);
    map.row(i) = columns.col(i).t();
  }
  return map;
}

}  // namespace

mat times(const mat& left, const mat& right) {
  mat out(left.n_rows, right.n_cols, arma::fill::none);
  multiply({out.n_rows, out.n_cols, left.n_cols, columns_of(left), as_is(right), out.memptr(),
            out.n_rows});
  return out;
}

mat times_transposed(const mat& left, const mat& right) {
  mat out(left.n_rows, right.n_rows, arma::fill::none);
  multiply({out.n_rows, out.n_cols, left.n_cols, columns_of(left), transposed(right), out.memptr(),
            out.n_rows});
  return out;
}

mat gram_of(const mat& x) {
  mat gram(x.n_rows, x.n_rows, arma::fill::zeros);
  add_gram(columns_of(x), x.n_rows, x.n_cols, gram.memptr());
  mirror_lower(gram);
  return gram;
}

mat lower_times(const mat& lower, const mat& right) {
  // Narrower panels skip more zeros, and read `right` more often.
  constexpr uword kPanel = 32;
  mat out(arma::size(right), arma::fill::none);
  for (uword first = 0; first < lower.n_rows && !out.is_empty(); first += kPanel) {
    const uword end = std::min(first + kPanel, lower.n_rows);
    multiply({end - first, out.n_cols, end, Columns{lower.memptr() + first, lower.n_rows},
              as_is(right), out.memptr() + first, out.n_rows});
  }
  return out;
}

void mirror_lower(mat& x) {
  for (uword j = 1; j < x.n_cols; ++j) {
    for (uword i = 0; i < j; ++i) x.at(i, j) = x.at(j, i);
  }
}

mat lower_cholesky(mat covariance) {
  if (!cholesky_in_place(covariance.memptr(), covariance.n_rows, 1e-15)) {
    throw NumericError(
        "The shocks are collinear: one is an exact combination of others. Remove a series that "
        "repeats the rest.");
  }
  return covariance;
}

mat invert_lower(const mat& lower) {
  mat inverse(arma::size(lower), arma::fill::eye);
  divide_by_lower(inverse.memptr(), lower.n_rows, lower.n_rows, columns_of(lower));
  return inverse;
}

// Householder reflections applied in place. LAPACK's QR cannot be interrupted, and Armadillo's
// interface to it also forms Q, which doubles the work.
mat lower_root(const mat& x) {
  const uword size = x.n_rows;
  mat work = x;
  if (work.n_cols < size) work.resize(size, size);
  vec reflector(work.n_cols);
  vec projection(size);
  for (uword j = 0; j < size; ++j) {
    if (j % 8 == 7) checkpoint();
    const uword length = work.n_cols - j;
    double norm = 0;
    for (uword k = 0; k < length; ++k) {
      reflector[k] = work.at(j, j + k);
      norm += reflector[k] * reflector[k];
    }
    if (norm == 0) continue;
    norm = std::copysign(std::sqrt(norm), reflector[0]);
    reflector[0] += norm;
    double* corner = &work.at(j, j);
    multiply({size - j, 1, length, Columns{corner, size}, Strided{reflector.memptr(), 1, 0},
              projection.memptr(), size});
    projection *= -1 / (norm * reflector[0]);
    multiply_add({size - j, length, 1, columns_of(projection), Strided{reflector.memptr(), 0, 1},
                  corner, size});
    if (*corner < 0) work.col(j) *= -1;
  }
  return arma::trimatl(work.head_cols(size));
}

mat orthonormal_rows(const mat& x, const vec& sizes) {
  return lower_times(orthonormal_map(x, sizes), x);
}

// Further columns can only lengthen what is left of a row, so a few that show all rows independent
// settle the matter.
uvec independent_rows(const mat& x, const uvec& columns) {
  constexpr uword kColumnsPerRow = 4;
  const vec sizes(x.n_rows, arma::fill::value(columns.n_elem));
  if (2 * kColumnsPerRow * x.n_rows < columns.n_elem) {
    uvec few(kColumnsPerRow * x.n_rows);
    for (uword i = 0; i < few.n_elem; ++i)
      few[i] = columns[static_cast<uword>(golden_sequence(i) * columns.n_elem)];
    uvec kept = arma::find(orthonormal_map(x.cols(arma::unique(few)), sizes).diag());
    if (kept.n_elem == x.n_rows) return kept;
  }
  return arma::find(orthonormal_map(x.cols(columns), sizes).diag());
}

mat net_of(mat x, const mat& basis) {
  if (!basis.is_empty()) x -= times(times_transposed(x, basis), basis);
  return x;
}

// A norm of a power below 1 proves stability, and a trace above the dimension disproves it.
bool powers_vanish(mat square) {
  mat scratch(arma::size(square), arma::fill::zeros);
  for (int squarings = 0; squarings <= kMostSquarings; ++squarings) {
    const double squared_norm = add_squares(square.memptr(), square.n_elem, scratch.memptr());
    if (squared_norm < 0.999) return true;
    if (!std::isfinite(squared_norm) || std::abs(arma::trace(square)) > square.n_rows) return false;
    const uword n = square.n_rows;
    multiply({n, n, n, columns_of(square), as_is(square), scratch.memptr(), n});
    square.swap(scratch);
  }
  return false;
}

// Armadillo's own solvers link to complex routines that older versions of R do not bundle.
std::optional<arma::cx_mat> try_complex_solve(arma::cx_mat square, arma::cx_mat right) {
  if (!square.is_finite()) return std::nullopt;
  auto size = static_cast<arma::blas_int>(square.n_rows);
  auto columns = static_cast<arma::blas_int>(right.n_cols);
  std::vector<arma::blas_int> pivots(square.n_rows);
  arma::blas_int info = 0;
  arma::lapack::gesv(&size, &columns, square.memptr(), &size, pivots.data(), right.memptr(), &size,
                     &info);
  if (info != 0) return std::nullopt;
  return right;
}

arma::cx_mat complex_solve(const arma::cx_mat& polynomial, const arma::cx_mat& right) {
  std::optional<arma::cx_mat> solution = try_complex_solve(polynomial, right);
  if (!solution)
    throw NumericError("The model has a root on the unit circle, so its spectrum is infinite.");
  return std::move(*solution);
}

}  // namespace varcause
