#include "numeric/kernels.h"

#include <algorithm>
#include <atomic>
#include <cmath>

#include "numeric/blas.h"
#include "numeric/interrupt.h"
#include "numeric/simd_exponentials.h"
#include "numeric/simd_products.h"
#include "numeric/simd_sweeps.h"

// GCC for Windows does not align the stack for wide vectors.
#if defined(__x86_64__) && !defined(_WIN32)
#define VARCAUSE_X86_DISPATCH
#endif

namespace varcause {
namespace {

using std::size_t;

struct Kernels {
  size_t lanes;
  void (*lane_product)(const Product&, bool, double, double*);
  void (*product)(const Product&, bool);
  double (*squares)(const double*, size_t, double*);
  Contrasts (*contrasts)(const Combination&, size_t);
  void (*exponentials)(double*, size_t, double);
  void (*net)(const NetColumn&);
  void (*sweep)(const Pivot&);
  bool (*cholesky)(double*, size_t, size_t, double);
};

// A target attribute cannot depend on a template argument, so each set is stamped out by a macro.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define VARCAUSE_KERNELS(name, lanes, attributes)                                       \
  attributes void name##_product(const Product& product, bool add) {                    \
    simd::product<lanes>(product, add);                                                 \
  }                                                                                     \
  attributes double name##_squares(const double* values, size_t count, double* sums) {  \
    return simd::squares<lanes>(values, count, sums);                                   \
  }                                                                                     \
  attributes Contrasts name##_contrasts(const Combination& combination, size_t count) { \
    return simd::contrasts<lanes>(combination, 0, count);                               \
  }                                                                                     \
  attributes void name##_lane_product(const Product& product, bool keep, double sign,   \
                                      double* squares) {                                \
    simd::lane_product<lanes>(product, {keep, sign, squares});                          \
  }                                                                                     \
  attributes void name##_exponentials(double* values, size_t count, double shift) {     \
    simd::exponentials<lanes>(values, count, shift);                                    \
  }                                                                                     \
  attributes void name##_net(const NetColumn& net) {                                    \
    simd::net_entries<lanes, 4>(NetColumn(net), 0);                                     \
  }                                                                                     \
  attributes void name##_sweep(const Pivot& pivot) {                                    \
    simd::sweep_entries<lanes, 4>(Pivot(pivot), 0);                                     \
  }                                                                                     \
  attributes bool name##_cholesky(double* x, size_t size, size_t count, double least) { \
    return simd::cholesky<lanes>(x, size, count, least);                                \
  }                                                                                     \
  constexpr Kernels name{lanes,          name##_lane_product, name##_product,           \
                         name##_squares, name##_contrasts,    name##_exponentials,      \
                         name##_net,     name##_sweep,        name##_cholesky};
// NOLINTEND(bugprone-macro-parentheses)

// Two lanes are SSE2 on x86-64 and NEON on ARM.
VARCAUSE_KERNELS(portable, 2, )
#ifdef VARCAUSE_X86_DISPATCH
VARCAUSE_KERNELS(avx2, 4, __attribute__((target("avx2,fma"))))
VARCAUSE_KERNELS(avx512, 8, __attribute__((target("avx512f,avx512dq,avx512vl,avx2,fma"))))
#endif

std::atomic<const Kernels*> active{&portable};

const Kernels& kernels() { return *active.load(std::memory_order_relaxed); }

// Large products go block by block, so that a block of the left matrix stays in cache.
void blocked_product(const Product& p, bool add) {
  // Larger blocks outgrow the cache; smaller ones pass over the result more often.
  constexpr size_t kRows = 192;
  constexpr size_t kDepth = 192;
  // In multiplications. A larger value keeps more products from the blocks and the BLAS; a smaller
  // one pays their overhead on small products.
  constexpr int kLeastBlockedWork = 1000000;
  const size_t work = p.rows * p.columns * p.depth;
  if (work == 0) {
    // An empty matrix has no address to count from.
    for (size_t j = 0; !add && p.rows > 0 && j < p.columns; ++j)
      std::fill_n(p.out + j * p.out_stride, p.rows, 0.0);
    return;
  }
  if (work < kLeastBlockedWork) return kernels().product(p, add);
  if (blas_product(p, add)) return;
  for (size_t k = 0; k < p.depth; k += kDepth) {
    for (size_t row = 0; row < p.rows; row += kRows) {
      checkpoint();
      const Columns left{p.left.data + k * p.left.stride + row, p.left.stride};
      const Strided right{p.right.data + k * p.right.row_step, p.right.row_step,
                          p.right.column_step};
      kernels().product({std::min(kRows, p.rows - row), p.columns, std::min(kDepth, p.depth - k),
                         left, right, p.out + row, p.out_stride},
                        add || k > 0);
    }
  }
}

}  // namespace

std::string use_instruction_set(const std::string& widest) {
  active = &portable;
#ifdef VARCAUSE_X86_DISPATCH
  __builtin_cpu_init();
  if (widest == "portable" || !__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma"))
    return "portable";
  const bool wide = widest == "avx512" && __builtin_cpu_supports("avx512dq") &&
                    __builtin_cpu_supports("avx512vl");
  active = wide ? &avx512 : &avx2;
  return wide ? "avx512" : "avx2";
#else
  static_cast<void>(widest);
  return "portable";
#endif
}

void multiply(const Product& product) { blocked_product(product, false); }

void multiply_add(const Product& product) { blocked_product(product, true); }

size_t vector_lanes() { return kernels().lanes; }

void multiply_lanes(const Product& product, bool keep, double sign, double* squares) {
  kernels().lane_product(product, keep, sign, squares);
}

Contrasts sum_contrasts(const Combination& combination, size_t count) {
  return kernels().contrasts(combination, count);
}

void exponentiate(double* values, size_t count, double shift) {
  kernels().exponentials(values, count, shift);
}

void net_column(const NetColumn& net) { kernels().net(net); }

void sweep_rows(const Pivot& pivot) { kernels().sweep(pivot); }

void add_gram(Columns x, size_t size, size_t depth, double* out) {
  // Wider panels compute more entries above the diagonal; narrower ones read X more often.
  constexpr int kNarrowPanel = 9;
  constexpr int kWidePanel = 36;
  constexpr int kLeastSizeForWide = 100;
  // A chunk of columns stays in cache while the panels pass over it.
  constexpr size_t kChunk = 256;
  const size_t width = size < kLeastSizeForWide ? kNarrowPanel : kWidePanel;
  for (size_t column = 0; column < depth; column += kChunk) {
    for (size_t first = 0; first < size; first += width) {
      const double* panel = x.data + column * x.stride + first;
      multiply_add({size - first, std::min(width, size - first), std::min(kChunk, depth - column),
                    Columns{panel, x.stride}, Strided{panel, x.stride, 1}, out + first * (size + 1),
                    size});
    }
  }
}

double add_squares(const double* values, size_t count, double* sums) {
  return kernels().squares(values, count, sums);
}

bool cholesky_in_place(double* matrix, size_t size, double tolerance) {
  // Up to this size, calls of the product kernel would cost more than their arithmetic.
  constexpr size_t kLargestSmall = 32;
  if (size <= kLargestSmall) return kernels().cholesky(matrix, size, size, tolerance);
  for (size_t j = 0; j < size; ++j) {
    if (j % 64 == 63) checkpoint();
    double* column = matrix + j * size;
    const double diagonal = column[j];
    // Negating the column lets the product kernel, which only adds, do the subtraction.
    for (size_t i = j; i < size; ++i) column[i] = -column[i];
    multiply_add({size - j, 1, j, Columns{matrix + j, size}, Strided{matrix + j, size, 0},
                  column + j, size});
    const double pivot = -column[j];
    if (!(pivot > tolerance * diagonal)) return false;
    const double factor = -1 / std::sqrt(pivot);
    std::fill(column, column + j, 0.0);
    for (size_t i = j; i < size; ++i) column[i] *= factor;
  }
  return true;
}

bool partial_cholesky(double* matrix, size_t size, size_t count) {
  return kernels().cholesky(matrix, size, count, 0);
}

void divide_by_lower(double* b, size_t rows, size_t size, Columns lower) {
  for (size_t j = size; j-- > 0;) {
    double* column = b + j * rows;
    const double* diagonal = lower.data + j * (lower.stride + 1);
    for (size_t i = 0; i < rows; ++i) column[i] = -column[i];
    multiply_add({rows, 1, size - j - 1, Columns{column + rows, rows}, Strided{diagonal + 1, 1, 0},
                  column, rows});
    const double factor = -1 / *diagonal;
    for (size_t i = 0; i < rows; ++i) column[i] *= factor;
  }
}

}  // namespace varcause
