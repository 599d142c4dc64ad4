// The vectorised exponential, and the contrasts of entropy that are built on it.
#ifndef VARCAUSE_NUMERIC_SIMD_EXPONENTIALS_H
#define VARCAUSE_NUMERIC_SIMD_EXPONENTIALS_H

#include <algorithm>
#include <cmath>

#include "numeric/kernels.h"
#include "numeric/simd.h"

namespace varcause::simd {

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
