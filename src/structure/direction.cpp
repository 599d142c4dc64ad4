#include "structure/direction.h"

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
// The prior odds that shapes mislead however clear they are, as curved links and noise make them
// do. Smaller ones let shapes overrule the lags; larger ones leave clear cases undecided.
constexpr double kMisleadingOdds = 0.01;
// The usual size of the correlation between two shocks' magnitudes where they share a volatility. A
// larger one overlooks faint sharing; a smaller one sees it in noise.
constexpr double kUsualDependence = 0.15;

double log_mean_exp(const vec& values) {
  return values.max() + std::log(arma::mean(arma::exp(values - values.max())));
}

// The log Bayes factor of one variance for each spell, or of none, against a variance of 1.
double volatility_gain(const vec& shock) {
  const uword spells = std::min(kMostSpells, shock.n_elem / kRowsPerSpell);
  if (spells < 2) return 0;
  double gain = 0;
  for (uword spell = 0; spell < spells; ++spell) {
    const uword start = spell * shock.n_elem / spells;
    const uword rows = (spell + 1) * shock.n_elem / spells - start;
    const double squares = arma::accu(arma::square(shock.subvec(start, start + rows - 1)));
    const double shape = (kSpellDf + rows) / 2;
    gain += std::lgamma(shape) - std::lgamma(kSpellDf / 2) + kSpellDf / 2 * std::log(kSpellDf / 2) -
            shape * std::log((kSpellDf + squares) / 2) + squares / 2;
  }
  return log_mean_exp({0, gain});
}

// The log-likelihood that a shock of unit variance gains from not being normal and steady. Changing
// volatility also makes heavy tails, so the two gains overlap and the larger one stands for both.
double shape_gain(const mat& whitened, double angle) {
  const uword rows = whitened.n_rows;
  const Combination shock{whitened.colptr(0), whitened.colptr(1), std::cos(angle), std::sin(angle)};
  const double negentropy = -entropy_of(sum_contrasts(shock, rows), rows).value;
  const vec values = shock.first_weight * whitened.col(0) + shock.second_weight * whitened.col(1);
  return std::max(rows * negentropy, volatility_gain(values));
}

// The log Bayes factor for the two shocks of a rotation being large at the same times.
double dependence_gain(const mat& whitened, double angle) {
  const mat rotation{{std::cos(angle), -std::sin(angle)}, {std::sin(angle), std::cos(angle)}};
  // Square roots keep a few outliers from deciding.
  mat sizes = arma::sqrt(arma::abs(times(whitened, rotation)));
  sizes.each_row() -= arma::mean(sizes, 0);
  const vec totals = arma::sum(arma::square(sizes), 0).t();
  const double correlation =
      arma::accu(sizes.col(0) % sizes.col(1)) / std::sqrt(arma::prod(totals) + 1e-30);
  const double rows = whitened.n_rows;
  return Evidence{rows, rows * correlation}.log_bayes_factor(
      {0, kUsualDependence * kUsualDependence});
}

}  // namespace

ShapeEvidence shape_evidence(const mat& innovations, uword first, uword second, const uvec& given) {
  mat columns = innovations.cols(arma::join_cols(given, uvec{first, second})).t();
  columns.each_col() -= arma::mean(columns, 1);
  const mat basis = orthonormal_rows(columns, arma::sum(arma::square(columns), 1)).tail_rows(2);
  const vec parts = times(basis, columns.tail_rows(1).t());
  if (!(parts[1] > 0)) return {};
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
  const double trust = 1 / (1 + kMisleadingOdds * (1 + std::exp(dependence_gain(whitened, best))));
  ratios = arma::log(trust * arma::exp(ratios - log_mean_exp(ratios)) + 1 - trust);
  return {ratios[0], ratios[1], ratios[2]};
}

}  // namespace varcause
