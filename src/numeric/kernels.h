// The dense loops in which replicates spend their time. They work on raw column-major storage and
// allocate nothing. The reference BLAS is several times slower at these sizes.
#ifndef VARCAUSE_NUMERIC_KERNELS_H
#define VARCAUSE_NUMERIC_KERNELS_H

#include <cstddef>
#include <string>

namespace varcause {

// Switches to the widest of "avx512", "avx2" and "portable" that the processor has and that is no
// wider than `widest`, and returns its name.
std::string use_instruction_set(const std::string& widest);

// A column-major matrix whose columns start `stride` apart.
struct Columns {
  const double* data;
  std::size_t stride;
};

// Entry (i, j) is data[i * row_step + j * column_step], so a transpose costs nothing.
struct Strided {
  const double* data;
  std::size_t row_step;
  std::size_t column_step;
};

// out (rows x columns) = left (rows x depth) * right (depth x columns).
struct Product {
  std::size_t rows;
  std::size_t columns;
  std::size_t depth;
  Columns left;
  Strided right;
  double* out;
  std::size_t out_stride;
};

void multiply(const Product& product);
void multiply_add(const Product& product);

// How many doubles one vector holds under the instruction set in use.
std::size_t vector_lanes();

// vector_lanes() separate products at once. Every entry is that many doubles, one from each matrix,
// and the strides count entries. out = keep * out + sign * left * right, with keep 0 or 1.
// Any `squares`, laid out as `out` is, gain the squares of its entries.
void multiply_lanes(const Product& product, bool keep, double sign = 1, double* squares = nullptr);

// Adds X X' to the lower triangle of `out`, for X of size x depth. Some entries above the diagonal
// are written too.
void add_gram(Columns x, std::size_t size, std::size_t depth, double* out);

// sums[i] += values[i]^2. Returns the sum of the squares.
double add_squares(const double* values, std::size_t count, double* sums);

// Replaces each value with exp(value - shift), which must not exceed 1. Results under exp(-100)
// become that, and so does NaN. The shift must be finite.
void exponentiate(double* values, std::size_t count, double shift);

// out = weight * (column - rows * factors), for `rows` of size x count.
struct NetColumn {
  const double* column;
  std::size_t size;
  double weight;
  const double* rows;
  const double* factors;
  std::size_t count;
  double* out;
};

void net_column(const NetColumn& net);

// One step of the sweep operator. Column i < count of `rows` loses factors[i] * row, and the next
// becomes inverse * row. `slopes` loses step * row, and `diagonal` inverse * row^2.
struct Pivot {
  const double* row;
  std::size_t size;
  double inverse;
  double step;
  const double* factors;
  std::size_t count;
  double* rows;
  double* slopes;
  double* diagonal;
};

void sweep_rows(const Pivot& pivot);

// u = first_weight * first + second_weight * second.
struct Combination {
  const double* first;
  const double* second;
  double first_weight;
  double second_weight;
};

// The sums of log cosh u and of u exp(-u^2 / 2), from which entropy is approximated.
struct Contrasts {
  double log_cosh;
  double bell;
};

Contrasts sum_contrasts(const Combination& combination, std::size_t count);

// Overwrites the lower triangle of a symmetric matrix with its Cholesky factor and zeroes the rest.
// Gives up, returning false, at a pivot below `tolerance` times its diagonal entry.
bool cholesky_in_place(double* matrix, std::size_t size, double tolerance);

// Takes the first `count` steps of that, and leaves in the rest of the lower triangle the
// cross-products of the other variables net of those. It suits small matrices.
bool partial_cholesky(double* matrix, std::size_t size, std::size_t count);

// Solves X L = B in place, for B of rows x size and lower-triangular L.
void divide_by_lower(double* b, std::size_t rows, std::size_t size, Columns lower);

}  // namespace varcause

#endif
