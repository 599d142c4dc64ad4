#include "var/signs.h"

#include <vector>

#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "var/response.h"

namespace varcause {
namespace {

// What one shock's direction must do: be orthogonal to each column of `zeros`, and at an acute
// angle to each of `signs`.
struct Demands {
  uword shock;
  mat zeros;
  mat signs;
};

std::vector<Demands> demands_of(const VarModel& model, const SignRestrictions& restrictions) {
  const uword n = model.n_series();
  const mat root = lower_cholesky(model.sigma);
  const mat responses = impulse_responses(model, root, restrictions.steps.max() + 1);
  std::vector<Demands> all;
  for (uword shock = 0; shock < n; ++shock) {
    const vec stated = restrictions.signs.col(shock);
    const uvec series = arma::find(arma::abs(stated) == 1);
    Demands demands{shock, transpose(root.rows(arma::find(stated == 0))), mat(n, 0)};
    for (const uword step : restrictions.steps) {
      for (const uword i : series) {
        if (!responses.col(step).is_finite()) throw NumericError("The responses overflow.");
        const vec response = responses(i + n * index_range(0, n), uvec{step});
        demands.signs = arma::join_rows(demands.signs, stated[i] * response);
      }
    }
    // A shock without signs is turned so that it raises its own series.
    if (series.is_empty()) demands.signs = root.row(shock).t();
    all.push_back(demands);
  }
  return all;
}

// Zeros leave a shock little room, so it goes early. So does one that many signs may reject.
void arrange(std::vector<Demands>& all, Stream& stream) {
  stream.shuffle(all);
  std::stable_sort(all.begin(), all.end(), [](const Demands& a, const Demands& b) {
    return std::pair{a.zeros.n_cols, a.signs.n_cols} > std::pair{b.zeros.n_cols, b.signs.n_cols};
  });
}

double inner(const double* a, const double* b, uword n) {
  double sum = 0;
  for (uword i = 0; i < n; ++i) sum += a[i] * b[i];
  return sum;
}

// Makes a column orthonormal to those before it. Returns false if nothing is left of it.
bool orthonormalise(mat& basis, uword column) {
  const uword n = basis.n_rows;
  double* own = basis.colptr(column);
  const double before = inner(own, own, n);
  for (uword j = 0; j < column; ++j) {
    const double* earlier = basis.colptr(j);
    const double overlap = inner(own, earlier, n);
    for (uword i = 0; i < n; ++i) own[i] -= overlap * earlier[i];
  }
  const double after = inner(own, own, n);
  if (!(after > 1e-12 * before)) return false;
  const double factor = 1 / std::sqrt(after);
  for (uword i = 0; i < n; ++i) own[i] *= factor;
  return true;
}

// The factor that gives a direction all its signs, or 0 if neither it nor its opposite has them.
double orientation(const double* direction, const mat& signs) {
  bool fits = true;
  bool opposite_fits = true;
  for (uword j = 0; j < signs.n_cols; ++j) {
    const double response = inner(direction, signs.colptr(j), signs.n_rows);
    fits = fits && response >= 0;
    opposite_fits = opposite_fits && response <= 0;
    if (!fits && !opposite_fits) return 0;
  }
  return fits ? 1 : -1;
}

// Builds a rotation column by column (Arias, Rubio-Ramirez and Waggoner 2018), and stops at the
// first that fails. `basis` has a spare column, and ends with the directions in the order of `all`.
bool try_rotation(const std::vector<Demands>& all, Stream& stream, mat& basis, vec& normals) {
  const uword n = basis.n_rows;
  for (uword done = 0; done < n; ++done) {
    const Demands& demands = all[done];
    uword n_fixed = done;
    for (uword j = 0; j < demands.zeros.n_cols && n_fixed < n; ++j) {
      std::copy_n(demands.zeros.colptr(j), n, basis.colptr(n_fixed));
      n_fixed += orthonormalise(basis, n_fixed) ? 1 : 0;
    }
    stream.fill_normal(normals);
    std::copy_n(normals.memptr(), n, basis.colptr(n_fixed));
    if (!orthonormalise(basis, n_fixed)) return false;
    const double factor = orientation(basis.colptr(n_fixed), demands.signs);
    if (factor == 0) return false;
    for (uword i = 0; i < n; ++i) basis.at(i, done) = factor * basis.at(i, n_fixed);
  }
  return true;
}

}  // namespace

Rotations draw_rotations(const VarModel& model, const SignRestrictions& restrictions, uword wanted,
                         Stream& stream) {
  const uword n = model.n_series();
  std::vector<Demands> all = demands_of(model, restrictions);
  Rotations found{mat(n, n * wanted)};
  mat basis(n, n + 1);
  vec normals(n);
  uword count = 0;
  arrange(all, stream);
  for (; count < wanted && found.tries < restrictions.tries; ++found.tries) {
    if (found.tries % 4096 == 4095) checkpoint();
    if (!try_rotation(all, stream, basis, normals)) continue;
    for (uword j = 0; j < n; ++j) found.accepted.col(count * n + all[j].shock) = basis.col(j);
    ++count;
    // With zeros the order of the shocks matters, so those that are alike take turns.
    arrange(all, stream);
  }
  found.accepted.resize(n, n * count);
  return found;
}

}  // namespace varcause
