// Odds in a form that needs no logarithms, and random choices by them.
#ifndef VARCAUSE_RESAMPLE_ODDS_H
#define VARCAUSE_RESAMPLE_ODDS_H

#include <array>
#include <limits>
#include <vector>

#include "resample/stream.h"

namespace varcause {

// The number exp(exponent) / sqrt(spread), which is the form of a normal Bayes factor.
struct Odds {
  double exponent = 0;
  double spread = 1;

  static Odds impossible() { return {-std::numeric_limits<double>::infinity()}; }
  static Odds of(double ratio) { return {0, 1 / (ratio * ratio)}; }

  double log() const { return exponent - std::log(spread) / 2; }
  Odds operator*(Odds other) const { return {exponent + other.exponent, spread * other.spread}; }
  // Unlike the plain product, this may be repeated without overflow.
  void operator*=(Odds other) {
    constexpr double kWidest = 1e100;
    *this = *this * other;
    if (spread > kWidest || spread < 1 / kWidest) *this = {log()};
  }
};

// Writes the odds as plain numbers, divided by exp() of the exponent that it returns.
template <std::size_t Count>
double to_weights(const std::array<Odds, Count>& odds, std::array<double, Count>& weights) {
  double largest = odds[0].exponent;
  for (const Odds& one : odds) largest = std::max(largest, one.exponent);
  // The floor spares the exponential its slow path for underflow.
  constexpr double kLowest = -200;
  for (std::size_t i = 0; i < Count; ++i)
    weights[i] =
        std::exp(std::max(odds[i].exponent - largest, kLowest)) / std::sqrt(odds[i].spread);
  return largest;
}

template <std::size_t Count>
Odds sum_of(const std::array<Odds, Count>& odds) {
  std::array<double, Count> weights{};
  const double largest = to_weights(odds, weights);
  return Odds{largest} * Odds::of(std::accumulate(weights.begin(), weights.end(), 0.0));
}

// An index, with probability proportional to its odds. The first is usually far the likeliest, and
// a bound on the others then decides with one exponential.
template <std::size_t Count>
std::size_t pick_by_odds(const std::array<Odds, Count>& odds, Stream& stream) {
  Odds bound = odds[1];
  for (std::size_t i = 2; i < Count; ++i)
    bound = {std::max(bound.exponent, odds[i].exponent), std::min(bound.spread, odds[i].spread)};
  const double others = (Count - 1) * std::exp(bound.exponent - odds[0].exponent) *
                        std::sqrt(odds[0].spread / bound.spread);
  const double uniform = stream.uniform();
  if (uniform * (1 + others) <= 1) return 0;
  std::array<double, Count> weights{};
  to_weights(odds, weights);
  return index_at(uniform, weights);
}

// The same choice among many odds, whose exponentials are taken together. It reuses its storage.
class OddsList {
 public:
  void clear() {
    weights_.clear();
    scales_.clear();
  }

  void add(Odds odds) {
    weights_.push_back(odds.exponent);
    scales_.push_back(1 / std::sqrt(odds.spread));
  }

  // Only once between calls of clear().
  std::size_t pick(Stream& stream) {
    const double largest = *std::max_element(weights_.begin(), weights_.end());
    exponentiate(weights_.data(), weights_.size(), largest);
    for (std::size_t i = 0; i < weights_.size(); ++i) weights_[i] *= scales_[i];
    return index_at(stream.uniform(), weights_);
  }

 private:
  std::vector<double> weights_;
  std::vector<double> scales_;
};

}  // namespace varcause

#endif
