// Random numbers for one task, independent of the thread that runs it.
#ifndef VARCAUSE_RESAMPLE_STREAM_H
#define VARCAUSE_RESAMPLE_STREAM_H

#include <sitmo.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>

#include "numeric/kernels.h"

namespace varcause {

// The index at which the running sum of the weights passes this `share` of their total.
template <class Sequence>
std::size_t index_at(double share, const Sequence& weights) {
  double left = share * std::accumulate(weights.begin(), weights.end(), 0.0);
  std::size_t index = 0;
  while (index + 1 < weights.size() && (left -= weights[index]) > 0) ++index;
  return index;
}

// cos(2 pi turns) for turns in [0, 1], by the series of the sine around the nearer quarter turn.
// The library's version branches on the angle, which is slow where that is random.
inline double cosine_of_turns(double turns) {
  const double x = 6.283185307179586 * (std::abs(turns - 0.5) - 0.25);
  const double x2 = x * x;
  const double x4 = x2 * x2;
  // Two interleaved halves of the series keep the chain of multiplications short.
  const double added =
      1 + x4 * (1 / 120.0 +
                x4 * (1 / 362880.0 + x4 * (1 / 6227020800.0 + x4 * (1 / 355687428096000.0))));
  const double taken =
      1 / 6.0 + x4 * (1 / 5040.0 + x4 * (1 / 39916800.0 + x4 * (1 / 1307674368000.0 +
                                                                x4 * (1 / 121645100408832000.0))));
  return x * (added - x2 * taken);
}

// A counter-based generator keyed by a seed and a task's index. The distributions are spelled out
// because those of <random> differ between standard libraries.
class Stream {
 public:
  Stream(std::uint64_t seed, std::uint64_t index) { engine_.set_key(seed, index); }

  // Uniform on 0, ..., count - 1, without bias (Lemire 2019).
  std::uint32_t below(std::uint32_t count) {
    std::uint64_t product = std::uint64_t{engine_()} * count;
    if (static_cast<std::uint32_t>(product) < count) {
      const std::uint32_t rejected = (0U - count) % count;
      while (static_cast<std::uint32_t>(product) < rejected) {
        product = std::uint64_t{engine_()} * count;
      }
    }
    return static_cast<std::uint32_t>(product >> 32U);
  }

  double sign() { return (engine_() & 1U) == 0 ? 1.0 : -1.0; }

  // On the open interval (0, 1).
  double uniform() { return (engine_() + 0.5) / 4294967296.0; }

  double normal() {
    const double radius = std::sqrt(-2 * std::log(uniform()));
    return radius * cosine_of_turns(uniform());
  }

  // Fills a sequence with normal numbers, two at a time by Marsaglia's polar method.
  template <class Sequence>
  void fill_normal(Sequence& values) {
    for (auto next = values.begin(); next != values.end();) {
      const double x = 2 * uniform() - 1;
      const double y = 2 * uniform() - 1;
      const double square = x * x + y * y;
      if (square >= 1) continue;
      const double factor = std::sqrt(-2 * std::log(square) / square);
      *next++ = x * factor;
      if (next != values.end()) *next++ = y * factor;
    }
  }

  // Unit scale (Marsaglia and Tsang 2000).
  double gamma(double shape) {
    // The floor keeps the logarithm of a draw, and of 1 less a beta draw, finite.
    const double shrink = shape < 1 ? std::max(std::pow(uniform(), 1 / shape), 1e-9) : 1;
    const double d = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
    while (true) {
      const double z = normal();
      const double root = 1 + z / std::sqrt(9 * d);
      const double v = root * root * root;
      if (!(v > 0)) continue;
      const double u = uniform();
      // The first bound needs no logarithm, and accepts most draws.
      if (u < 1 - 0.0331 * z * z * z * z || std::log(u) < z * z / 2 + d * (1 - v + std::log(v)))
        return shrink * d * v;
    }
  }

  double beta(double a, double b) {
    const double first = gamma(a);
    return first / (first + gamma(b));
  }

  // An index, with probability proportional to the exponential of its entry. Overwrites them.
  template <class Sequence>
  std::size_t pick_by_log_weight(Sequence& weights) {
    exponentiate(&weights[0], weights.size(), *std::max_element(weights.begin(), weights.end()));
    return index_at(uniform(), weights);
  }

  template <class Sequence>
  void shuffle(Sequence& items) {
    for (auto left = static_cast<std::uint32_t>(items.size()); left > 1; --left) {
      std::swap(items[left - 1], items[below(left)]);
    }
  }

 private:
  sitmo::prng_engine engine_;
};

}  // namespace varcause

#endif
