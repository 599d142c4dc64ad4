#include "var/identification.h"

#include <vector>

#include "numeric/assignment.h"
#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "var/fit.h"

namespace varcause {
namespace {

// Jacobi sweeps end once no pair turns by this angle. Shocks whose variances change alike never
// come to rest, hence the limit.
constexpr double kLeastTurn = 1e-10;
constexpr int kMostJacobiSweeps = 200;

struct Regime {
  double rows;
  mat covariance;
};

// The turn of two shocks that removes most of their correlation within the regimes. Its fixed point
// is the maximum of the likelihood (Flury and Gautschi 1986).
double best_turn(const std::vector<Regime>& regimes, uword i, uword j) {
  double across = 0;
  double along = 0;
  for (const auto& [rows, covariance] : regimes) {
    const double gap = covariance.at(i, i) - covariance.at(j, j);
    const double shared = 2 * covariance.at(i, j);
    const double weight = rows / (covariance.at(i, i) * covariance.at(j, j) + 1e-12);
    across += 2 * weight * gap * shared;
    along += weight * (gap * gap - shared * shared);
  }
  return std::atan2(across, along) / 4;
}

mat diagonalising_rotation(std::vector<Regime> regimes) {
  const uword n = regimes[0].covariance.n_rows;
  mat rotation(n, n, arma::fill::eye);
  double largest = 1;
  for (int sweep = 0; sweep < kMostJacobiSweeps && largest > kLeastTurn; ++sweep) {
    checkpoint();
    largest = 0;
    for (uword i = 0; i < n; ++i) {
      for (uword j = i + 1; j < n; ++j) {
        const double angle = best_turn(regimes, i, j);
        const mat turn{{std::cos(angle), -std::sin(angle)}, {std::sin(angle), std::cos(angle)}};
        const uvec pair{i, j};
        rotation.cols(pair) = times(rotation.cols(pair), turn);
        for (Regime& regime : regimes) {
          regime.covariance.cols(pair) = times(regime.covariance.cols(pair), turn);
          regime.covariance.rows(pair) = times(turn.t(), regime.covariance.rows(pair));
        }
        largest = std::max(largest, std::abs(angle));
      }
    }
  }
  return rotation;
}

mat rotation_of(const Identification& scheme, const VarModel& model, const VarData& sample,
                Stream& stream) {
  using Method = Identification::Method;
  if (scheme.method == Method::kRestrictions)
    return times(whitener_of(model.sigma), restricted_impact(model, scheme.restrictions));
  if (scheme.method == Method::kSigns) {
    mat rotation = draw_rotations(model, scheme.signs, 1, stream).accepted;
    if (rotation.is_empty()) throw NumericError("No rotation was found that meets the signs.");
    return rotation;
  }
  const mat residuals = var_residuals(sample, model);
  if (scheme.method == Method::kVolatility)
    return volatility_rotation(model.sigma, residuals, scheme.regime(sample.sources));
  return instrument_rotation(model.sigma, residuals, scheme.instruments.cols(sample.sources),
                             scheme.targets);
}

}  // namespace

mat volatility_rotation(const mat& sigma, const mat& residuals, const uvec& regime) {
  const mat pooled_root = lower_cholesky(times_transposed(residuals, residuals) / residuals.n_cols);
  const mat white = times(invert_lower(pooled_root), residuals);
  std::vector<Regime> regimes;
  for (const uword one : uvec(arma::unique(regime))) {
    const mat own = white.cols(arma::find(regime == one));
    regimes.push_back({static_cast<double>(own.n_cols), times_transposed(own, own) / own.n_cols});
  }
  // A prior makes sigma differ from the residuals' covariance. The nearest rotation bridges that,
  // and is the same in any order of the series.
  const mat root = lower_cholesky(sigma);
  mat left;
  mat right;
  vec sizes;
  if (!arma::svd(left, sizes, right,
                 invert_lower(root) * pooled_root * diagonalising_rotation(regimes)))
    throw NumericError("The regimes' covariances could not be compared.");
  mat rotation = times_transposed(left, right);
  // Every assignment takes one entry from each row, so the series' units drop out of the sum.
  const mat cost = -arma::log(arma::abs(times(root, rotation)) + 1e-12);
  rotation = rotation.cols(cheapest_assignment(cost.t()));
  return rotation.each_row() % arma::sign(times(root, rotation).eval().diag()).t();
}

mat instrument_rotation(const mat& sigma, const mat& residuals, const mat& instruments,
                        const uvec& targets) {
  const uvec covered = arma::find_finite(arma::sum(instruments, 0));
  mat centred = instruments.cols(covered);
  if (!covered.is_empty()) centred.each_col() -= arma::mean(centred, 1);
  const mat basis = row_basis(centred);
  const mat explained = times_transposed(residuals.cols(covered), basis);
  const mat root = lower_cholesky(sigma);
  mat axes;
  mat weights;
  const mat spanned = invert_lower(root) * explained * explained.rows(targets).t();
  if (!arma::qr(axes, weights, spanned) || !(arma::abs(weights.diag()).min() > 0))
    throw NumericError("The instruments do not vary, or repeat each other.");
  const mat own = axes.head_cols(targets.n_elem);
  const mat on_targets = root.rows(targets) * own;
  const mat turn = whitener_of(on_targets * on_targets.t()) * on_targets;
  uvec is_other(sigma.n_rows, arma::fill::ones);
  is_other(targets).zeros();
  mat rotation(arma::size(sigma));
  rotation.cols(targets) = own * turn.t();
  rotation.cols(arma::find(is_other)) = axes.tail_cols(sigma.n_rows - targets.n_elem);
  return rotation;
}

Shocks identified_again(const Shocks& shocks, const VarModel& model, const VarData& sample,
                        Stream& stream) {
  if (!shocks.identification) return shocks;
  return {shocks.kind,
          shocks.order,
          {},
          {},
          rotation_of(*shocks.identification, model, sample, stream)};
}

}  // namespace varcause
