// Random numbers for one task, independent of the thread that runs it.
#ifndef VARCAUSE_RESAMPLE_STREAM_H
#define VARCAUSE_RESAMPLE_STREAM_H

#include <sitmo.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

namespace varcause {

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
    return radius * std::cos(6.283185307179586 * uniform());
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
      if (v > 0 && std::log(uniform()) < z * z / 2 + d * (1 - v + std::log(v)))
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
    // Log weights this far below the largest count as zero. A larger gap takes more exponentials; a
    // smaller one drops choices that could be drawn.
    constexpr int kNegligibleGap = 25;
    const double largest = *std::max_element(weights.begin(), weights.end());
    double total = 0;
    for (double& weight : weights)
      total += weight = weight < largest - kNegligibleGap ? 0 : std::exp(weight - largest);
    double left = uniform() * total;
    std::size_t index = 0;
    while (index + 1 < weights.size() && (left -= weights[index]) > 0) ++index;
    return index;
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
