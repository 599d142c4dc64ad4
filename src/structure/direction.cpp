#include "structure/direction.h"

#include <array>

#include "numeric/dense.h"
#include "numeric/statistics.h"
#include "var/swept.h"

namespace varcause {
namespace {

// The rotations tried, from one link to the other. More take longer; fewer let a shared shock pass
// for the nearer link.
constexpr uword kRotations = 7;
// Volatility is constant within each of this many spells of at least so many rows. More spells
// follow it more closely, and fit more noise.
constexpr uword kMostSpells = 12;
constexpr uword kRowsPerSpell = 40;
// The degrees of freedom of the prior on a spell's variance. Fewer expect larger changes.
constexpr double kSpellDf = 8;
// The negentropy that a shock is expected to have if it is not normal. A larger one overlooks mild
// skew and tails; a smaller one sees them in noise.
constexpr double kUsualNegentropy = 0.05;
// The prior odds that two shocks are dependent in every rotation. Larger ones discount the shapes
// of more pairs; smaller ones let a common volatility pass for a direction.
constexpr double kDependenceOdds = 0.01;
// How often shapes may tell the truth in one system, and the prior probability of each. They
// mislead under curves and noise, and where one series' own shock spills into others. A higher top
// value lets them overrule the lags; a lower one leaves clear cases undecided.
constexpr std::array<double, 4> kTrusts{0.99, 0.9, 0.5, 0};
constexpr std::array<double, 4> kTrustPrior{0.9, 0.04, 0.03, 0.03};
// The usual size of the correlation between two shocks' magnitudes where they share a volatility. A
// larger one overlooks faint sharing; a smaller one sees it in noise.
constexpr double kUsualDependence = 0.15;

double log_mean_exp(const vec& values) {
  return values.max() + std::log(arma::mean(arma::exp(values - values.max())));
}

// The rows of each spell.
std::vector<arma::span> spells_of(uword rows) {
  const uword count = std::clamp<uword>(rows / kRowsPerSpell, 1, kMostSpells);
  std::vector<arma::span> spells;
  for (uword i = 0; i < count; ++i)
    spells.emplace_back(i * rows / count, (i + 1) * rows / count - 1);
  return spells;
}

// The log Bayes factor of one variance for each spell, or of none, against a variance of 1.
double volatility_gain(const vec& shock) {
  double gain = 0;
  for (const arma::span& spell : spells_of(shock.n_elem)) {
    const auto rows = static_cast<double>(shock(spell).n_elem);
    const double squares = arma::accu(arma::square(shock(spell)));
    const double shape = (kSpellDf + rows) / 2;
    gain += std::lgamma(shape) - std::lgamma(kSpellDf / 2) + kSpellDf / 2 * std::log(kSpellDf / 2) -
            shape * std::log((kSpellDf + squares) / 2) + squares / 2;
  }
  return log_mean_exp({0, gain});
}

// The log Bayes factor of a law with two free contrasts, or of the normal law, against the latter.
// Without its price for the contrasts, chance alone would direct normal shocks.
double non_normal_gain(double negentropy, double rows) {
  const double information = rows * kUsualNegentropy;
  const double fitted = rows * negentropy * information / (1 + information);
  return log_mean_exp({0, fitted - std::log1p(information)});
}

// What a shock of unit variance gains from not being normal and steady. Changing volatility also
// makes heavy tails, so the two gains overlap and the larger one stands for both.
double shape_gain(const mat& whitened, double angle) {
  const uword rows = whitened.n_rows;
  const Combination shock{whitened.colptr(0), whitened.colptr(1), std::cos(angle), std::sin(angle)};
  const double negentropy = -entropy_of(sum_contrasts(shock, rows), rows).value;
  const vec values = shock.first_weight * whitened.col(0) + shock.second_weight * whitened.col(1);
  return std::max(non_normal_gain(negentropy, rows), volatility_gain(values));
}

// The log Bayes factor for the two shocks of a rotation being large at the same times, within
// spells.
double dependence_gain(const mat& whitened, double angle) {
  const mat rotation{{std::cos(angle), -std::sin(angle)}, {std::sin(angle), std::cos(angle)}};
  // Square roots keep a few outliers from deciding.
  mat sizes = arma::sqrt(arma::abs(times(whitened, rotation)));
  for (const arma::span& spell : spells_of(sizes.n_rows))
    sizes.rows(spell).each_row() -= mat(arma::mean(sizes.rows(spell), 0));
  const vec totals = arma::sum(arma::square(sizes), 0).t();
  const double correlation =
      arma::accu(sizes.col(0) % sizes.col(1)) / std::sqrt(arma::prod(totals) + 1e-30);
  const double rows = whitened.n_rows;
  return Evidence{rows, rows * correlation}
      .bayes_factor({0, kUsualDependence * kUsualDependence})
      .log();
}

}  // namespace

ShapeEvidence::ShapeEvidence(const mat& innovations)
    : innovations_(innovations),
      links_(innovations.n_cols, innovations.n_cols, arma::fill::ones),
      shared_(links_),
      trust_(kTrusts.front()) {}

void ShapeEvidence::update_trust(const std::vector<double>& ratios, Stream& stream) {
  std::array<double, kTrusts.size()> weights{};
  for (uword i = 0; i < weights.size(); ++i) {
    weights[i] = std::log(kTrustPrior[i]);
    for (const double ratio : ratios) weights[i] += std::log(kTrusts[i] * ratio + 1 - kTrusts[i]);
  }
  trust_ = kTrusts[stream.pick_by_log_weight(weights)];
}

void ShapeEvidence::weigh(uword first, uword second, const uvec& given) {
  mat columns = innovations_.cols(arma::join_cols(given, uvec{first, second})).t();
  columns.each_col() -= arma::mean(columns, 1);
  const mat basis = row_basis(columns).tail_rows(2);
  const vec parts = times(basis, columns.tail_rows(1).t());
  if (!(parts[1] > 0)) return;
  // The first shock is the first series. After this rotation the second is the second series.
  const double widest = -std::atan(parts[0] / parts[1]);
  const mat whitened = basis.t() * std::sqrt(basis.n_cols);
  vec gains(kRotations);
  for (uword i = 0; i < kRotations; ++i) {
    const double angle = widest * i / (kRotations - 1);
    gains[i] = shape_gain(whitened, angle) + shape_gain(whitened, angle + arma::datum::pi / 2);
  }
  vec ratios{gains.front(), gains.back(), log_mean_exp(gains.subvec(1, kRotations - 2))};
  // Shapes tell only if the best rotation makes the shocks independent.
  const double best = widest * gains.index_max() / (kRotations - 1);
  const double independent = 1 / (1 + kDependenceOdds * std::exp(dependence_gain(whitened, best)));
  ratios = independent * arma::exp(ratios - log_mean_exp(ratios)) + 1 - independent;
  links_.at(second, first) = ratios[kForward];
  links_.at(first, second) = ratios[kBackward];
  shared_.at(first, second) = shared_.at(second, first) = ratios[kSharedShock];
}

}  // namespace varcause
