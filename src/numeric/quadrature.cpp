#include "numeric/quadrature.h"

#include <array>
#include <utility>

namespace varcause {
namespace {

// Per panel. More points allow wider panels, and each costs an evaluation.
constexpr int kPoints = 16;
// Newton's steps for each point, taken once per session. Too few would leave the rule inexact.
constexpr int kNewtonSteps = 8;
// A panel is halved if its half-width spans more radians of the fastest wave than the first, or a
// pole is within the second's number of half-widths. Finer panels cost time; coarser ones, digits.
constexpr int kMostPanelPhase = 8;
constexpr double kPoleClearance = 1.8;

// The roots of the Legendre polynomial on [-1, 1] by Newton's method, with their weights.
std::array<Node, kPoints> legendre_rule() {
  std::array<Node, kPoints> rule{};
  for (int i = 0; i < kPoints; ++i) {
    double x = std::cos(arma::datum::pi * (i + 0.75) / (kPoints + 0.5));
    double slope = 0;
    for (int iteration = 0; iteration < kNewtonSteps; ++iteration) {
      double value = 1;
      double previous = 0;
      for (int k = 1; k <= kPoints; ++k) {
        previous = std::exchange(value, ((2 * k - 1) * x * value - (k - 1) * previous) / k);
      }
      slope = kPoints * (x * value - previous) / (x * x - 1);
      x -= value / slope;
    }
    rule[i] = {x, 2 / ((1 - x * x) * slope * slope)};
  }
  return rule;
}

// Distance in the complex frequency plane from `centre` to the nearest pole.
double pole_distance(double centre, const arma::cx_vec& roots) {
  double nearest = arma::datum::inf;
  for (const arma::cx_double& root : roots) {
    if (std::abs(root) < 1e-3) continue;
    nearest =
        std::min(nearest, std::hypot(centre - std::abs(std::arg(root)), std::log(std::abs(root))));
  }
  return nearest;
}

}  // namespace

std::vector<Node> frequency_nodes(Band band, const arma::cx_vec& roots, uword degree) {
  static const std::array<Node, kPoints> rule = legendre_rule();
  std::vector<Node> nodes;
  std::vector<Band> pending{band};
  while (!pending.empty()) {
    const Band panel = pending.back();
    pending.pop_back();
    const double centre = (panel.from + panel.to) / 2;
    const double half = (panel.to - panel.from) / 2;
    if (half * degree > kMostPanelPhase ||
        (half > 1e-12 && kPoleClearance * half > pole_distance(centre, roots))) {
      pending.push_back({panel.from, centre});
      pending.push_back({centre, panel.to});
      continue;
    }
    for (const Node& node : rule) {
      nodes.push_back({centre + half * node.frequency, half * node.weight});
    }
  }
  return nodes;
}

}  // namespace varcause
