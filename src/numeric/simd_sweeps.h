// Vectorised elimination: steps of the sweep operator, and small Cholesky factors.
#ifndef VARCAUSE_NUMERIC_SIMD_SWEEPS_H
#define VARCAUSE_NUMERIC_SIMD_SWEEPS_H

#include <algorithm>
#include <cmath>

#include "numeric/kernels.h"
#include "numeric/simd.h"

namespace varcause::simd {

// This and sweep_entries() take `Packs` vectors at a time from entry `first` on, and leave the rest
// to fewer and narrower ones.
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

// Nets entries `row` to `end` of `column` of the first `count` columns of `matrix`, with that row's
// entries as factors. Unlike net_entries() it goes up from the last entry. That aligns every
// column's vectors alike, so a load can be served from the store before it.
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

}  // namespace varcause::simd

#endif
