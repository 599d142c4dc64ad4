#include "var/sandwich.h"

#include "numeric/dense.h"
#include "var/fit.h"

namespace varcause {
namespace {

// Pairs of rows with a gap or the end of a run between them are not neighbours.
mat long_run_scatter(const mat& scores, const uvec& rows, uword lags) {
  if (lags == 0) return times_transposed(scores, scores);
  mat smoothed = scores / 2;
  for (uword lag = 1; lag <= lags; ++lag) {
    const double weight = 1 - lag / (lags + 1.0);
    for (uword t = lag; t < rows.n_elem; ++t) {
      if (rows[t] - rows[t - lag] == lag) smoothed.col(t) += weight * scores.col(t - lag);
    }
  }
  const mat half = times_transposed(scores, smoothed);
  return half + half.t();
}

}  // namespace

Sandwich::Sandwich(const VarData& data, Moments& moments, const uvec& effects,
                   Covariance covariance)
    : data_(data),
      covariance_(covariance),
      group_of_(data.n_series(), arma::fill::zeros),
      coefficients_(data.n_series(), data.n_regressors(), arma::fill::zeros),
      residuals_(data.n_series(), data.rows.n_elem, arma::fill::zeros) {
  if (covariance.by_unit) {
    coefficients_ = fit_var(data, moments, data.free).model.coefficients;
    deviations_ = jackknife_deviations(data);
    return;
  }
  const mat variables = moments.variables();
  for (const uvec& group : equation_groups(data.free, data.n_series())) {
    const uvec equations = arma::intersect(group, effects);
    if (!equations.is_empty()) add_group(moments, variables, equations);
  }
}

void Sandwich::add_group(Moments& moments, const mat& variables, const uvec& equations) {
  const uvec regressors = free_regressors(data_, data_.free, equations[0]);
  group_of_(equations).fill(groups_.size());
  groups_.push_back({regressors, mat()});
  if (regressors.is_empty()) return;
  const mat inverse = invert_lower(moments.root(regressors));
  const mat basis = times(inverse, variables.rows(regressors));
  const mat responses = variables.rows(equations + data_.n_regressors());
  const mat explained = times_transposed(responses, basis);
  groups_.back().weights = times(inverse.t(), basis);
  coefficients_(equations, regressors) = times(explained, inverse);

  mat residuals = responses - times(explained, basis);
  const double rows = data_.rows.n_elem;
  if (covariance_.inflate || !covariance_.robust)
    residuals *= std::sqrt(rows / (data_.n_free_rows() - regressors.n_elem));
  if (covariance_.leverage_power > 0) {
    // A row that a dummy fits exactly has no residual, and must not become 0 / 0.
    const arma::rowvec slack = arma::clamp(1 - arma::sum(arma::square(basis), 0), 1e-8, 1);
    residuals.each_row() /= arma::pow(slack, covariance_.leverage_power);
  }
  residuals_.rows(equations) = residuals;
}

double Sandwich::unit_wald(const Hypothesis& hypothesis) const {
  mat tested(arma::size(coefficients_), arma::fill::zeros);
  tested(hypothesis.effects, tested_regressors(data_, hypothesis)).ones();
  const uvec places = arma::find(tested % data_.free_mask());
  const mat deviations = deviations_.rows(places);
  const double groups = deviations.n_cols;
  return (groups - places.n_elem) / (groups - 1) *
         quadratic_form(coefficients_(places), times_transposed(deviations, deviations));
}

double Sandwich::wald(const Hypothesis& hypothesis) const {
  if (covariance_.by_unit) return unit_wald(hypothesis);
  const uvec tested = tested_regressors(data_, hypothesis);
  vec coefficients;
  mat weights;
  mat residuals;
  for (const uword effect : hypothesis.effects) {
    const Group& group = groups_[group_of_[effect]];
    uvec common, places, unused;
    arma::intersect(common, places, unused, group.regressors, tested);
    if (places.is_empty()) continue;
    coefficients = arma::join_cols(coefficients, vec(coefficients_(uvec{effect}, common).t()));
    weights = arma::join_cols(weights, group.weights.rows(places));
    residuals = arma::join_cols(residuals, arma::repmat(residuals_.row(effect), places.n_elem, 1));
  }
  if (covariance_.robust) {
    return quadratic_form(coefficients,
                          long_run_scatter(weights % residuals, data_.rows, covariance_.hac_lags));
  }
  return quadratic_form(coefficients, times_transposed(weights, weights) %
                                          times_transposed(residuals, residuals) /
                                          data_.rows.n_elem);
}

}  // namespace varcause
