#include "structure/problem.h"

#include "numeric/dense.h"
#include "var/fit.h"

namespace varcause {
namespace {

// The weights tried, as powers of the square root of 2. Each costs a factorisation; a narrower
// range shrinks strong correlations too much, or noise too little.
constexpr int kLowestWeightPower = -2;
constexpr int kHighestWeightPower = 24;

// The inverse-Wishart weight that makes the residuals' correlations most likely: large when they
// look like noise, small when they do not.
double prior_weight(const mat& correlation, double df) {
  const uword n = correlation.n_rows;
  double best = 0;
  double best_score = -arma::datum::inf;
  for (int power = kLowestWeightPower; power <= kHighestWeightPower; ++power) {
    const double weight = std::pow(2, power / 2.0);
    const double shape = weight + n + 1;
    const mat root = lower_cholesky(df * correlation + weight * arma::eye(n, n));
    double score =
        shape * n / 2 * std::log(weight) - (shape + df) * arma::accu(arma::log(root.diag()));
    for (uword i = 0; i < n; ++i)
      score += std::lgamma((shape + df - i) / 2) - std::lgamma((shape - i) / 2);
    if (score > best_score) {
      best = weight;
      best_score = score;
    }
  }
  return best;
}

// Which series have a unit root under a rank, and how many of them correct their levels.
void follow_rank(const LongRun& long_run, Problem& problem) {
  problem.integrated.ones();
  problem.integrated(long_run.stationary).zeros();
  const double relations = arma::accu(problem.integrated) - long_run.unit_roots;
  problem.log_correcting_odds = std::log(relations / long_run.unit_roots);
}

// The problem's variables, from the data's lags and current values in the rows of `variables`.
mat restated(mat variables, const Problem& problem) {
  const uword n = problem.n_series();
  const uword k = problem.n_lagged();
  variables.each_col() /= arma::repmat(problem.shock_sd, k / n + 1, 1);
  for (const uword series : uvec(arma::find(problem.integrated))) {
    variables.row(k + series) -= variables.row(series);
    for (uword c = k - n + series; c >= n; c -= n)
      variables.row(c) = variables.row(c - n) - variables.row(c);
  }
  return variables;
}

// Restates the coefficients of the series with a unit root to match.
void difference_integrated(Problem& problem) {
  const uword n = problem.n_series();
  const uword k = problem.n_lagged();
  for (const uword series : uvec(arma::find(problem.integrated))) {
    problem.start(series, series) -= 1;
    for (uword c = k - n + series; c >= n; c -= n) {
      problem.allowed.row(c) %= problem.allowed.row(c - n);
      problem.start.row(c - n) += problem.start.row(c);
      problem.start.row(c) *= -1;
    }
    if (std::isinf(problem.log_correcting_odds)) problem.allowed.row(series).zeros();
  }
}

}  // namespace

Problem make_problem(const VarData& linear, const mat& required, const mat& allowed_now,
                     const uvec& wandering, const vec& units, const Terms& terms) {
  const VarData data = with_terms(linear, terms);
  const uword n = data.n_series();
  const uword k = n * data.lags.n_elem;
  const uword swept = linear.exogenous.n_rows;
  const uword curved = data.exogenous.n_rows - swept;
  Moments moments(data);
  const VarModel fit = fit_var(data, moments, data.free).model;
  Problem problem;
  const vec shock_sd = arma::sqrt(fit.sigma.diag());
  problem.shock_sd = units.is_empty() ? shock_sd : units;
  problem.allowed = data.free_mask().tail_cols(k).t();
  problem.start = fit.coefficients.tail_cols(k).t();
  problem.start.each_col() %= arma::repmat(problem.shock_sd, data.lags.n_elem, 1);
  problem.start.each_row() /= problem.shock_sd.t();
  problem.integrated.zeros(n);
  problem.integrated(wandering).ones();
  problem.open_rank = !wandering.is_empty();
  if (!problem.open_rank && linear.long_run.unit_roots > 0) follow_rank(linear.long_run, problem);
  difference_integrated(problem);
  const mat net_root =
      moments.root().submat(swept, swept, arma::size(curved + k + n, curved + k + n));
  const mat root =
      arma::join_cols(restated(net_root.tail_rows(k + n), problem), first_rows(net_root, curved));
  problem.terms = terms;
  if (curved > 0)
    problem.term_start =
        (fit.coefficients.cols(swept, swept + curved - 1).eval().each_col() / problem.shock_sd).t();
  problem.products = times_transposed(root, root);
  if (data.is_latent())
    problem.latent.emplace(data, problem.shock_sd, restated(arma::eye(k + n, k + n), problem));
  if (!allowed_now.is_empty()) {
    problem.allowed = arma::join_cols(problem.allowed, allowed_now.t());
    const mat variables = moments.variables();
    problem.innovations =
        (variables.tail_rows(n) - times(fit.coefficients, variables.head_rows(data.n_regressors())))
            .t();
  }
  problem.required = required;
  problem.open.zeros(n, n);
  for (uword c = 0; c < problem.allowed.n_rows; ++c)
    problem.open.col(c % n) += problem.allowed.row(c).t();
  problem.open %= 1 - required;
  problem.rows = data.n_free_rows() - swept;
  problem.correlation = fit.sigma / times_transposed(shock_sd, shock_sd);
  problem.prior_rows = prior_weight(problem.correlation, residual_df(data, data.free));
  return problem;
}

}  // namespace varcause
