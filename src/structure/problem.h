// The regressions whose coefficients the graph's sampler weighs.
#ifndef VARCAUSE_STRUCTURE_PROBLEM_H
#define VARCAUSE_STRUCTURE_PROBLEM_H

#include <optional>

#include "structure/latent.h"
#include "var/curves.h"

namespace varcause {

// Cross-products get this share of their diagonal added, as if each value had four digits. Less
// lets rounding errors swamp the steps on very smooth series; more blurs their shocks.
constexpr double kGramRidge = 1e-8;

// The data, net of exogenous terms, with each series in units of its own shock. Regressor c is
// series c % n at lag index c / n. A series with a unit root is explained as a difference; its
// first lag is its level, and each later one is the difference up to that lag. If links may act
// within the period, the current values follow the lags as further rows of `allowed`.
struct Problem {
  mat products;  // of the lags, the current values, and the columns of any terms
  Terms terms;
  mat allowed;     // regressor x effect
  mat required;    // [effect, cause]
  mat open;        // [effect, cause]: neither forbidden nor required
  mat start;       // least-squares coefficients of the lags, regressor x effect
  mat term_start;  // and those of the terms
  vec shock_sd;
  mat correlation;  // of the least-squares residuals
  uvec integrated;  // by series: 1 if it has a unit root
  // The log prior odds that such a series corrects its own level, and so is no random walk. If the
  // rank is open, they are learnt.
  double log_correcting_odds = 0;
  bool open_rank = false;
  double positive_share = 0.5;  // the prior probability that a link is positive
  double rows = 0;
  double prior_rows = 0;  // the weight of the prior that the shocks are uncorrelated
  mat innovations;        // rows x series: least-squares residuals, for links within the period
  // If some values are latent, all of the above is that of one draw, and each chain copies this.
  std::optional<LatentStep> latent;

  uword n_series() const { return shock_sd.n_elem; }
  uword n_lagged() const { return start.n_rows; }
  bool acts_within_period() const { return allowed.n_rows > n_lagged(); }
};

// `allowed_now`, [effect, cause], is empty for a model of lags alone. The series in `wandering` may
// each have a unit root, whatever the data's rank; without any, that rank holds. Any `units`
// replace the shocks' own sizes.
Problem make_problem(const VarData& data, const mat& required, const mat& allowed_now = {},
                     const uvec& wandering = {}, const vec& units = {}, const Terms& terms = {});

}  // namespace varcause

#endif
