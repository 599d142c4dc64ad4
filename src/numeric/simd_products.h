// Vectorised matrix products: of one pair of matrices, or of one pair in each lane.
#ifndef VARCAUSE_NUMERIC_SIMD_PRODUCTS_H
#define VARCAUSE_NUMERIC_SIMD_PRODUCTS_H

#include "numeric/kernels.h"
#include "numeric/simd.h"

namespace varcause::simd {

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

}  // namespace varcause::simd

#endif
