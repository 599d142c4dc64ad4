// The vectorised loops, written once for any vector width. Only kernels.cpp includes this: it
// inlines them into one function per instruction set, so no compiler flag is needed.
#ifndef VARCAUSE_NUMERIC_SIMD_H
#define VARCAUSE_NUMERIC_SIMD_H

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>

#include "numeric/kernels.h"

// Vectors are passed by reference throughout: passing them by value depends on the instruction set.
#define VARCAUSE_INLINE inline __attribute__((always_inline))

namespace varcause::simd {

using std::size_t;

template <size_t Lanes>
struct Vector {
  typedef double Real __attribute__((vector_size(8 * Lanes)));
  typedef std::uint64_t Bits __attribute__((vector_size(8 * Lanes)));
};

template <>
struct Vector<1> {
  using Real = double;
  using Bits = std::uint64_t;
};

template <size_t Lanes>
using Pack = typename Vector<Lanes>::Real;

template <class To, class From>
VARCAUSE_INLINE void copy_bits(To& to, const From* from) {
  std::memcpy(&to, from, sizeof(To));
}

// Loads an operand that several multiplications share. Left alone, GCC reads it from memory again
// for each of them, and loads rather than arithmetic then set the pace.
template <class To>
VARCAUSE_INLINE void load_shared(To& to, const double* from) {
  copy_bits(to, from);
#if defined(__x86_64__) && !defined(__clang__)
  __asm__("" : "+v"(to));
#endif
}

template <class From>
VARCAUSE_INLINE void store(double* to, const From& from) {
  std::memcpy(to, &from, sizeof(From));
}

// One tile of a product, held in registers: Packs vectors and Extra single rows down, and Width
// columns across. Ways splits the depth over separate sums, so that narrow tiles do not wait for
// each addition to finish.
template <size_t Lanes, size_t Packs, size_t Extra, size_t Width, size_t Ways>
struct Tile {
  Pack<Lanes> sums[Ways][Width][Packs] = {};
  double extra[Ways][Width] = {};

  VARCAUSE_INLINE void step(size_t way, const double* left, const double* right,
                            size_t column_step) {
    Pack<Lanes> entries[Packs];
#pragma GCC unroll 4
    for (size_t i = 0; i < Packs; ++i) load_shared(entries[i], left + i * Lanes);
#pragma GCC unroll 9
    for (size_t j = 0; j < Width; ++j) {
      const double factor = right[j * column_step];
#pragma GCC unroll 4
      for (size_t i = 0; i < Packs; ++i) sums[way][j][i] += entries[i] * factor;
      if constexpr (Extra > 0) extra[way][j] += left[Packs * Lanes] * factor;
    }
  }

  VARCAUSE_INLINE void write(double* out, size_t stride, bool add) {
#pragma GCC unroll 9
    for (size_t j = 0; j < Width; ++j, out += stride) {
#pragma GCC unroll 4
      for (size_t i = 0; i < Packs; ++i) {
        Pack<Lanes> total = {};
        if (add) copy_bits(total, out + i * Lanes);
#pragma GCC unroll 4
        for (size_t way = 0; way < Ways; ++way) total += sums[way][j][i];
        store(out + i * Lanes, total);
      }
      if constexpr (Extra > 0) {
        double total = add ? out[Packs * Lanes] : 0;
#pragma GCC unroll 4
        for (size_t way = 0; way < Ways; ++way) total += extra[way][j];
        out[Packs * Lanes] = total;
      }
    }
  }
};

template <size_t Lanes, size_t Packs, size_t Extra, size_t Width>
VARCAUSE_INLINE void tile(const Product& p, size_t row, size_t column, bool add) {
  // More ways take registers and final additions; fewer wait for each sum.
  constexpr size_t kWays = Width * Packs <= 2 ? 3 : 1;
  Tile<Lanes, Packs, Extra, Width, kWays> sums;
  const double* left = p.left.data + row;
  const double* right = p.right.data + column * p.right.column_step;
  size_t remaining = p.depth;
  for (; remaining >= kWays; remaining -= kWays) {
#pragma GCC unroll 4
    for (size_t way = 0; way < kWays; ++way, left += p.left.stride, right += p.right.row_step) {
      sums.step(way, left, right, p.right.column_step);
    }
  }
  for (; kWays > 1 && remaining > 0;
       --remaining, left += p.left.stride, right += p.right.row_step) {
    sums.step(0, left, right, p.right.column_step);
  }
  sums.write(p.out + column * p.out_stride + row, p.out_stride, add);
}

// Covers the rows with the widest vectors that fit, then with narrower ones. A last single row
// rides along with its neighbour, which saves a pass for sizes such as 3, 5 and 9.
template <size_t Lanes, size_t Width>
VARCAUSE_INLINE void tile_remainder(const Product& p, size_t row, size_t column, bool add) {
  if (Lanes > 1 && p.rows - row == Lanes + 1)
    return tile < Lanes, 1, Lanes == 1 ? 0 : 1, Width > (p, row, column, add);
  if (p.rows - row >= Lanes) {
    tile<Lanes, 1, 0, Width>(p, row, column, add);
    row += Lanes;
  }
  if constexpr (Lanes > 1) tile_remainder<Lanes / 2, Width>(p, row, column, add);
}

template <size_t Lanes, size_t Width>
VARCAUSE_INLINE void tile_column(const Product& p, size_t column, bool add) {
  size_t row = 0;
  for (; p.rows - row >= 2 * Lanes; row += 2 * Lanes) {
    if (Lanes == 4 && p.rows - row == 9) return tile<Lanes, 2, 1, Width>(p, row, column, add);
    tile<Lanes, 2, 0, Width>(p, row, column, add);
  }
  tile_remainder<Lanes, Width>(p, row, column, add);
}

// AVX-512 has 32 registers and the others 16, which bounds the widest tile.
template <size_t Lanes>
VARCAUSE_INLINE void product(const Product& given, bool add) {
  const Product p = given;
  constexpr size_t kWidest = Lanes == 8 ? 9 : 4;
  size_t column = 0;
  for (; column + kWidest <= p.columns; column += kWidest)
    tile_column<Lanes, kWidest>(p, column, add);
  for (; column + 3 <= p.columns; column += 3) tile_column<Lanes, 3>(p, column, add);
  for (; column < p.columns; ++column) tile_column<Lanes, 1>(p, column, add);
}

// What becomes of a product in lanes; see multiply_lanes().
struct LaneOutput {
  bool keep;
  double sign;
  double* squares;
};

template <size_t Lanes, size_t Height, size_t Width>
VARCAUSE_INLINE void lane_tile(const Product& p, size_t row, size_t column, LaneOutput output) {
  Pack<Lanes> sums[Width][Height] = {};
  const double* left = p.left.data + row * Lanes;
  const double* right = p.right.data + column * p.right.column_step * Lanes;
  for (size_t k = 0; k < p.depth;
       ++k, left += p.left.stride * Lanes, right += p.right.row_step * Lanes) {
    Pack<Lanes> entries[Height];
#pragma GCC unroll 9
    for (size_t i = 0; i < Height; ++i) load_shared(entries[i], left + i * Lanes);
#pragma GCC unroll 3
    for (size_t j = 0; j < Width; ++j) {
      Pack<Lanes> factor;
      load_shared(factor, right + j * p.right.column_step * Lanes);
#pragma GCC unroll 9
      for (size_t i = 0; i < Height; ++i) sums[j][i] += entries[i] * factor;
    }
  }
#pragma GCC unroll 27
  for (size_t at = 0; at < Height * Width; ++at) {
    const size_t place = (row + at % Height + (column + at / Height) * p.out_stride) * Lanes;
    Pack<Lanes> total = {};
    if (output.keep) copy_bits(total, p.out + place);
    total += sums[at / Height][at % Height] * output.sign;
    store(p.out + place, total);
    if (output.squares == nullptr) continue;
    Pack<Lanes> squares;
    copy_bits(squares, output.squares + place);
    squares += total * total;
    store(output.squares + place, squares);
  }
}

template <size_t Lanes, size_t Width>
VARCAUSE_INLINE void lane_column(const Product& p, size_t column, LaneOutput output) {
  // Taller tiles run out of registers; shorter ones load the right operand more often.
  constexpr size_t kTallest = Width == 1 ? 6 : 3;
  size_t row = 0;
  for (; row + kTallest <= p.rows; row += kTallest)
    lane_tile<Lanes, kTallest, Width>(p, row, column, output);
  for (; kTallest > 3 && row + 3 <= p.rows; row += 3)
    lane_tile<Lanes, 3, Width>(p, row, column, output);
  for (; row < p.rows; ++row) lane_tile<Lanes, 1, Width>(p, row, column, output);
}

template <size_t Lanes>
VARCAUSE_INLINE void lane_product(const Product& given, LaneOutput output) {
  const Product p = given;
  size_t column = 0;
  for (; column + 3 <= p.columns; column += 3) lane_column<Lanes, 3>(p, column, output);
  for (; column < p.columns; ++column) lane_column<Lanes, 1>(p, column, output);
}

template <size_t Lanes>
VARCAUSE_INLINE double lane_sum(const Pack<Lanes>& pack) {
  double lanes[Lanes];
  store(lanes, pack);
  double total = 0;
  for (const double lane : lanes) total += lane;
  return total;
}

template <size_t Lanes>
VARCAUSE_INLINE double squares(const double* values, size_t count, double* sums) {
  Pack<Lanes> total = {};
  size_t i = 0;
  for (; i + Lanes <= count; i += Lanes) {
    Pack<Lanes> value;
    Pack<Lanes> sum;
    copy_bits(value, values + i);
    copy_bits(sum, sums + i);
    value *= value;
    total += value;
    sum += value;
    store(sums + i, sum);
  }
  if constexpr (Lanes > 1)
    return lane_sum<Lanes>(total) + squares<1>(values + i, count - i, sums + i);
  return lane_sum<Lanes>(total);
}

template <size_t Lanes>
VARCAUSE_INLINE void make_absolute(Pack<Lanes>& x) {
  typename Vector<Lanes>::Bits bits;
  copy_bits(bits, &x);
  bits &= ~(std::uint64_t{1} << 63U);
  copy_bits(x, &bits);
}

// Replaces x >= 0 with exp(-x), to about 1e-14; past x = 100 the result no longer shrinks.
template <size_t Lanes>
VARCAUSE_INLINE void make_decay(Pack<Lanes>& x) {
  constexpr double kRounder = 6755399441055744.0;  // adding it leaves an integer in the low bits
  Pack<Lanes> excess = x - 100;
  make_absolute<Lanes>(excess);
  x -= (excess + (x - 100)) * 0.5;
  const Pack<Lanes> shifted = kRounder - x * 1.4426950408889634;
  const Pack<Lanes> rest = (kRounder - shifted) * 0.6931471805599453 - x;
  Pack<Lanes> series = rest * (1.0 / 39916800) + 1.0 / 3628800;
#pragma GCC unroll 10
  for (const double factorial :
       {362880.0, 40320.0, 5040.0, 720.0, 120.0, 24.0, 6.0, 2.0, 1.0, 1.0}) {
    series = series * rest + 1 / factorial;
  }
  typename Vector<Lanes>::Bits power;
  typename Vector<Lanes>::Bits bits;
  copy_bits(power, &shifted);
  copy_bits(bits, &series);
  bits += power << 52U;
  copy_bits(x, &bits);
}

template <size_t Lanes>
VARCAUSE_INLINE void exponentials(double* values, size_t count, double shift) {
  size_t i = 0;
  for (; i + Lanes <= count; i += Lanes) {
    Pack<Lanes> gap;
    copy_bits(gap, values + i);
    gap = shift - gap;
    // An infinite gap would not survive the arithmetic.
    const Pack<Lanes> widest = Pack<Lanes>{} + 100;
    gap = gap < widest ? gap : widest;
    make_decay<Lanes>(gap);
    store(values + i, gap);
  }
  if constexpr (Lanes > 1) exponentials<Lanes / 2>(values + i, count - i, shift);
}

// These two take `Packs` vectors at a time from entry `first` on, and leave the rest to fewer and
// narrower ones.
template <size_t Lanes, size_t Packs>
VARCAUSE_INLINE void net_entries(const NetColumn& net, size_t first) {
  for (; first + Packs * Lanes <= net.size; first += Packs * Lanes) {
    Pack<Lanes> sums[Packs];
#pragma GCC unroll 4
    for (size_t j = 0; j < Packs; ++j) copy_bits(sums[j], net.column + first + j * Lanes);
    for (size_t i = 0; i < net.count; ++i) {
#pragma GCC unroll 4
      for (size_t j = 0; j < Packs; ++j) {
        Pack<Lanes> entry;
        copy_bits(entry, net.rows + i * net.size + first + j * Lanes);
        sums[j] -= entry * net.factors[i];
      }
    }
#pragma GCC unroll 4
    for (size_t j = 0; j < Packs; ++j) {
      sums[j] *= net.weight;
      store(net.out + first + j * Lanes, sums[j]);
    }
  }
  if constexpr (Packs > 1) {
    net_entries<Lanes, Packs / 2>(net, first);
  } else if constexpr (Lanes > 1) {
    net_entries<Lanes / 2, 1>(net, first);
  }
}

template <size_t Lanes, size_t Packs>
VARCAUSE_INLINE void subtract_multiple(double* from, const Pack<Lanes>* values, double factor) {
#pragma GCC unroll 4
  for (size_t j = 0; j < Packs; ++j) {
    Pack<Lanes> entry;
    copy_bits(entry, from + j * Lanes);
    entry -= values[j] * factor;
    store(from + j * Lanes, entry);
  }
}

template <size_t Lanes, size_t Packs>
VARCAUSE_INLINE void sweep_entries(const Pivot& pivot, size_t first) {
  for (; first + Packs * Lanes <= pivot.size; first += Packs * Lanes) {
    Pack<Lanes> row[Packs];
#pragma GCC unroll 4
    for (size_t j = 0; j < Packs; ++j) copy_bits(row[j], pivot.row + first + j * Lanes);
    double* column = pivot.rows + first;
    for (size_t i = 0; i < pivot.count; ++i, column += pivot.size)
      subtract_multiple<Lanes, Packs>(column, row, pivot.factors[i]);
    subtract_multiple<Lanes, Packs>(pivot.slopes + first, row, pivot.step);
#pragma GCC unroll 4
    for (size_t j = 0; j < Packs; ++j) {
      const Pack<Lanes> divided = row[j] * pivot.inverse;
      store(column + j * Lanes, divided);
      row[j] *= divided;
    }
    subtract_multiple<Lanes, Packs>(pivot.diagonal + first, row, 1);
  }
  if constexpr (Packs > 1) {
    sweep_entries<Lanes, Packs / 2>(pivot, first);
  } else if constexpr (Lanes > 1) {
    sweep_entries<Lanes / 2, 1>(pivot, first);
  }
}

// Takes from the entries of `column` from `first` on their products with row `row` in the first
// `count` columns of `matrix`. Going up from the last entry keeps every column's vectors aligned
// alike, so that a load can be served from the store before it.
template <size_t Lanes>
VARCAUSE_INLINE void reduce_column(const double* matrix, size_t size, size_t count, size_t row,
                                   size_t end, double* column) {
  for (; end >= row + Lanes; end -= Lanes) {
    Pack<Lanes> sum;
    copy_bits(sum, column + end - Lanes);
    for (size_t k = 0; k < count; ++k) {
      Pack<Lanes> entry;
      copy_bits(entry, matrix + k * size + end - Lanes);
      sum -= entry * matrix[k * size + row];
    }
    store(column + end - Lanes, sum);
  }
  if constexpr (Lanes > 1) reduce_column<Lanes / 2>(matrix, size, count, row, end, column);
}

template <size_t Lanes>
VARCAUSE_INLINE bool cholesky(double* matrix, size_t size, size_t count, double tolerance) {
  for (size_t j = 0; j < size; ++j) {
    double* column = matrix + j * size;
    const double diagonal = column[j];
    reduce_column<Lanes>(matrix, size, std::min(j, count), j, size, column);
    if (j >= count) continue;
    if (!(column[j] > tolerance * diagonal)) return false;
    const double factor = 1 / std::sqrt(column[j]);
    for (size_t i = 0; i < size; ++i) column[i] = i < j ? 0 : column[i] * factor;
  }
  return true;
}

// log cosh u = |u| + log(1 + exp(-2 |u|)) - log 2. Multiplying a block's factors first leaves one
// logarithm per block.
template <size_t Lanes>
VARCAUSE_INLINE Contrasts contrasts(const Combination& combination, size_t first, size_t count) {
  Contrasts result{0, 0};
  Pack<Lanes> sizes = {};
  Pack<Lanes> bells = {};
  size_t t = first;
  while (t + Lanes <= count) {
    Pack<Lanes> factors = Pack<Lanes>{} + 1;
    for (const size_t end = std::min(count, t + 512 * Lanes); t + Lanes <= end; t += Lanes) {
      Pack<Lanes> u;
      Pack<Lanes> other;
      copy_bits(u, combination.first + t);
      copy_bits(other, combination.second + t);
      u = u * combination.first_weight + other * combination.second_weight;
      Pack<Lanes> bell = u * u * 0.5;
      make_decay<Lanes>(bell);
      bells += u * bell;
      make_absolute<Lanes>(u);
      sizes += u;
      u *= 2;
      make_decay<Lanes>(u);
      factors += factors * u;
    }
    double lanes[Lanes];
    store(lanes, factors);
    for (const double lane : lanes) result.log_cosh += std::log(lane);
  }
  result.log_cosh += lane_sum<Lanes>(sizes) - 0.6931471805599453 * (t - first);
  result.bell += lane_sum<Lanes>(bells);
  if constexpr (Lanes > 1) {
    const Contrasts rest = contrasts<1>(combination, t, count);
    return {result.log_cosh + rest.log_cosh, result.bell + rest.bell};
  }
  return result;
}

}  // namespace varcause::simd

#endif
