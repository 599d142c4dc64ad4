#include "numeric/eigenvalues.h"

#include <array>
#include <limits>
#include <vector>

#include "numeric/blas.h"
#include "numeric/dense.h"
#include "numeric/graph.h"
#include "numeric/interrupt.h"

namespace varcause {
namespace {

// LAPACK cannot be interrupted, so it gets only what it finishes in about half a second. Smaller
// limits would leave more to the QR steps here.
constexpr int kMostTunedLapackRows = 800;
constexpr int kMostLapackRows = 400;
// QR steps without a split before giving up. More delay the error; fewer fail on slow cases.
constexpr int kMostQrSteps = 1000;
// Columns that take a panel of reflectors together. More outgrow the cache; fewer reload the panel.
constexpr int kFarColumns = 8;

[[noreturn]] void fail_to_find_roots() {
  throw NumericError("The roots of the model could not be computed from its coefficients.");
}

uword most_for_lapack() { return blas_is_tuned() ? kMostTunedLapackRows : kMostLapackRows; }

arma::cx_vec by_lapack(const mat& square) {
  arma::cx_vec values;
  if (!arma::eig_gen(values, square)) fail_to_find_roots();
  return values;
}

void reduce_to_hessenberg(mat& h) {
  const uword n = h.n_rows;
  mat product(n, 1);
  for (uword j = 0; j + 2 < n; ++j) {
    checkpoint();
    const uword length = n - j - 1;
    vec v = h.col(j).tail(length);
    const double norm = std::copysign(std::sqrt(arma::accu(arma::square(v))), v[0]);
    if (std::abs(norm) < 1e-150) continue;
    v[0] += norm;
    const vec scaled = v / -(norm * v[0]);
    h.col(j).tail(length).zeros();
    h.at(j + 1, j) = -norm;
    double* corner = &h.at(j + 1, j + 1);
    multiply(
        {1, length, length, Columns{v.memptr(), 1}, Strided{corner, 1, n}, product.memptr(), 1});
    multiply_add(
        {length, length, 1, columns_of(scaled), Strided{product.memptr(), 0, 1}, corner, n});
    multiply({n, 1, length, Columns{h.colptr(j + 1), n}, as_is(v), product.memptr(), n});
    multiply_add(
        {n, length, 1, columns_of(product), Strided{scaled.memptr(), 0, 1}, h.colptr(j + 1), n});
  }
}

// I - weight u u' for u = (1, second, third), which turns (x, y, z) into a multiple of (1, 0, 0).
struct Reflector {
  double weight = 0, second = 0, third = 0;

  Reflector(double x, double y, double z) {
    const double norm = std::copysign(std::hypot(x, y, z), x);
    if (norm == 0) return;
    weight = (x + norm) / norm;
    second = y / (x + norm);
    third = z / (x + norm);
  }
  void apply(double& x, double& y, double& z) const {
    const double change = weight * (x + second * y + third * z);
    x -= change;
    y -= change * second;
    z -= change * third;
  }
};

// One of Francis' double-shift steps on rows and columns `first` to before `end`. The row and the
// column at `end` must be zero there; the last reflector then needs no case of its own.
void francis_step(mat& h, uword first, uword end, double sum, double product) {
  // More reflectors widen the part that is updated one at a time; fewer pass over the rest more
  // often.
  constexpr uword kPanel = 32;
  const double a = h.at(first, first), below = h.at(first + 1, first);
  std::array<double, 3> bulge{a * a + h.at(first, first + 1) * below - sum * a + product,
                              below * (a + h.at(first + 1, first + 1) - sum),
                              below * h.at(first + 2, first + 1)};
  std::vector<Reflector> panel;
  for (uword start = first; start + 1 < end; start += kPanel) {
    const uword stop = std::min(start + kPanel, end - 1);
    const uword near = std::min(stop + 2, end);
    panel.clear();
    for (uword k = start; k < stop; ++k) {
      if (k > first) bulge = {h.at(k, k - 1), h.at(k + 1, k - 1), h.at(k + 2, k - 1)};
      const Reflector reflector = panel.emplace_back(bulge[0], bulge[1], bulge[2]);
      for (uword j = k > first ? k - 1 : k; j < near; ++j)
        reflector.apply(h.at(k, j), h.at(k + 1, j), h.at(k + 2, j));
      if (k > first) h.at(k + 1, k - 1) = h.at(k + 2, k - 1) = 0;
      for (uword i = first; i < std::min(k + 4, end); ++i)
        reflector.apply(h.at(i, k), h.at(i, k + 1), h.at(i, k + 2));
    }
    // The far columns get a whole panel at once, while they are in the cache.
    for (uword block = near; block < end; block += kFarColumns) {
      for (uword k = start; k < stop; ++k) {
        const Reflector reflector = panel[k - start];
        for (uword j = block; j < std::min(block + kFarColumns, end); ++j)
          reflector.apply(h.at(k, j), h.at(k + 1, j), h.at(k + 2, j));
      }
    }
  }
}

// Splits off blocks from the bottom until each is small enough for LAPACK.
arma::cx_vec by_francis_steps(mat h) {
  reduce_to_hessenberg(h);
  const double negligible = std::numeric_limits<double>::epsilon() * arma::abs(h).max();
  uword end = h.n_rows;
  h.resize(end + 1, end + 1);
  arma::cx_vec values(end);
  for (uword tries = 1; end > 0; ++tries) {
    checkpoint();
    uword first = end - 1;
    while (first > 0 && std::abs(h.at(first, first - 1)) > negligible) --first;
    if (end - first <= most_for_lapack()) {
      values.subvec(first, end - 1) = by_lapack(h.submat(first, first, end - 1, end - 1));
      end = first;
      h.row(end).zeros();
      h.col(end).zeros();
      tries = 0;
      continue;
    }
    if (tries > kMostQrSteps) fail_to_find_roots();
    const mat last = h.submat(end - 2, end - 2, end - 1, end - 1);
    if (tries % 10 == 0) {
      // Symmetric arrangements of the roots can stall the usual shifts. These exceptional ones, and
      // their period, are those of LAPACK's dlahqr.
      const double size = std::abs(last(1, 0)) + std::abs(h.at(end - 2, end - 3));
      const double centre = last(1, 1) + 0.75 * size;
      francis_step(h, first, end, 2 * centre, centre * centre + 0.4375 * size * size);
    } else {
      francis_step(h, first, end, arma::trace(last),
                   last(0, 0) * last(1, 1) - last(0, 1) * last(1, 0));
    }
  }
  return values;
}

}  // namespace

arma::cx_vec eigenvalues(const mat& square) {
  if (!square.is_finite()) fail_to_find_roots();
  if (square.n_rows <= most_for_lapack()) return by_lapack(square);
  // Zeros can make the matrix block triangular. Taking the blocks alone keeps their roots exact.
  const uvec leader = Reachability(square).leaders();
  arma::cx_vec values(square.n_rows);
  for (const uword first : uvec(arma::unique(leader))) {
    const uvec members = arma::find(leader == first);
    const mat block = square(members, members);
    values(members) =
        block.n_rows <= most_for_lapack() ? by_lapack(block) : by_francis_steps(block);
  }
  return values;
}

}  // namespace varcause
