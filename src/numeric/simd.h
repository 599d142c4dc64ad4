// Vectors of any width, for the loops of the simd_*.h files. Only kernels.cpp includes those: it
// inlines them into one function per instruction set, so no compiler flag is needed.
#ifndef VARCAUSE_NUMERIC_SIMD_H
#define VARCAUSE_NUMERIC_SIMD_H

#include <cstddef>
#include <cstdint>
#include <cstring>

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

template <size_t Lanes>
VARCAUSE_INLINE double lane_sum(const Pack<Lanes>& pack) {
  double lanes[Lanes];
  store(lanes, pack);
  double total = 0;
  for (const double lane : lanes) total += lane;
  return total;
}

}  // namespace varcause::simd

#endif
