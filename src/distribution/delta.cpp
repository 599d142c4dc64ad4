#include "distribution/delta.h"

#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "numeric/markov.h"
#include "var/fit.h"
#include "var/response.h"

namespace varcause {
namespace {

// An infinite horizon is summed until a step adds under this share, for at most so many steps.
constexpr double kSpentEnergy = 1e-14;
constexpr uword kMostDeltaSteps = 20000;

// One flattened response per column, as far as they matter.
mat lasting_responses(const VarModel& model, const mat& impact, uword steps) {
  if (steps > 0) return impulse_responses(model, impact, steps);
  for (steps = 16 * model.order(); steps < 2 * kMostDeltaSteps; steps *= 2) {
    mat responses = impulse_responses(model, impact, steps);
    const double last = arma::accu(arma::square(responses.tail_cols(model.order())));
    if (last < kSpentEnergy * arma::accu(arma::square(responses))) return responses;
  }
  throw NumericError("The responses last too long for the delta method. Use a finite `horizon`.");
}

// Each column is one quantity's derivative in the flattened influence matrix. For a limit, that is
// Hu's Theorem 5; it holds for changes that keep the rows' sums and open no closed class.
mat influence_slopes(const mat& influence, const Tracing& tracing) {
  const uword n = influence.n_rows;
  if (tracing.starts.is_empty()) return arma::eye(n * n, n * n);
  if (tracing.steps > 0) {
    mat slopes(n * n, tracing.starts.n_elem, arma::fill::zeros);
    mat before = tracing.starts;
    for (uword step = tracing.steps; step-- > 0; before = times(before, influence)) {
      checkpoint();
      slopes +=
          arma::kron(step > 0 ? markov_power(influence, step) : mat(arma::eye(n, n)), before.t());
    }
    return slopes;
  }
  const mat limit = markov_limit(influence);
  mat fundamental;
  if (!arma::inv(fundamental, arma::eye(n, n) - influence + limit))
    throw NumericError(
        "The series barely influence each other, so their shares have no derivative.");
  return arma::kron(fundamental, times(tracing.starts, limit).t()) +
         arma::kron(limit, times(tracing.starts, fundamental - limit).t());
}

// The derivative in the covariance, from that in the impact matrix (Murray 2016).
mat through_impact(const mat& slopes, const mat& sigma, const mat& impact, const Shocks& shocks) {
  mat result(arma::size(sigma));
  if (shocks.kind == Shocks::Kind::kGeneralized) {
    result = slopes.each_row() / arma::sqrt(sigma.diag()).t();
    result.diag() -= arma::sum(slopes % impact, 0).t() / (2 * sigma.diag());
  } else {
    const uvec& order = shocks.order;
    const mat inverse = invert_lower(impact(order, order));
    mat inner =
        arma::trimatl(times(impact(order, order).t(), arma::trimatl(mat(slopes(order, order)))));
    inner.diag() /= 2;
    result(order, order) = times(inverse.t(), times(inner, inverse));
  }
  return (result + result.t()) / 2;
}

// Runs the responses' recursion backwards, from a quantity's derivative in their summed squares.
// Returns its derivative in the impact matrix.
mat through_responses(const VarModel& model, const mat& responses, const mat& slopes,
                      double* coefficient_slopes) {
  const uword n = model.n_series();
  mat pulls = responses.each_col() % (2 * arma::vectorise(slopes));
  for (uword step = responses.n_cols; step-- > 0;) {
    for (uword l = 0; l < model.lags.n_elem && model.lags[l] <= step; ++l) {
      const uword earlier = step - model.lags[l];
      multiply_add({n, n, n, Columns{pulls.colptr(step), n},
                    Strided{responses.colptr(earlier), n, 1}, coefficient_slopes + l * n * n, n});
      const mat backwards = model.lag_coefficients(l).t();
      multiply_add({n, n, n, columns_of(backwards), Strided{pulls.colptr(step), 1, n},
                    pulls.colptr(earlier), n});
    }
  }
  return arma::reshape(pulls.col(0), n, n);
}

// The error that the lag coefficients pass on to a quantity.
class CoefficientErrors {
 public:
  CoefficientErrors(const VarData& data, Moments& moments, const mat& variables)
      : data_(data),
        weights_(data.n_series()),
        leverages_(data.n_series(), data.rows.n_elem, arma::fill::zeros) {
    const uword terms = data.exogenous.n_rows;
    for (const uvec& equations : equation_groups(data.free, data.n_series())) {
      const uvec regressors = free_regressors(data, data.free, equations[0]);
      mat weights(data.n_regressors(), data.rows.n_elem, arma::fill::zeros);
      if (!regressors.is_empty()) {
        const mat inverse = invert_lower(moments.root(regressors));
        const mat basis = times(inverse, variables.rows(regressors));
        weights.rows(regressors) = times(inverse.t(), basis);
        leverages_.each_row(equations) += arma::sum(arma::square(basis), 0);
      }
      for (const uword equation : equations)
        weights_[equation] = weights.tail_rows(weights.n_rows - terms);
    }
  }

  // `slopes` are one quantity's, series x lagged regressors.
  double variance(const mat& slopes, const mat& residuals, const mat& sigma, bool robust) const {
    mat exposure(arma::size(residuals));
    for (uword i = 0; i < data_.n_series(); ++i)
      exposure.row(i) = times(slopes.row(i), weights_[i]);
    if (!robust) return arma::accu(sigma % times_transposed(exposure, exposure));
    return arma::accu(
        arma::square(arma::sum(exposure % residuals / arma::clamp(1 - leverages_, 1e-8, 1), 0)));
  }

 private:
  const VarData& data_;
  std::vector<mat> weights_;  // by equation: its lag coefficients are these times its series
  mat leverages_;
};

}  // namespace

DeltaErrors delta_errors(const VarData& data, const DeltaQuery& query) {
  const uword n = data.n_series();
  Moments moments(data);
  const VarModel model = fit_var(data, moments, data.free).model;
  const mat variables = moments.variables();
  const mat residuals = times(residual_weights(model), variables);
  const CoefficientErrors coefficient_errors(data, moments, variables);
  const mat impact = impact_matrix(model.sigma, query.shocks);
  const mat responses = lasting_responses(model, impact, query.steps);
  const mat variances = arma::reshape(arma::sum(arma::square(responses), 1), n, n);
  const vec totals = arma::sum(variances, 1);
  const mat influence = variances.each_col() / totals;
  const mat by_influence = influence_slopes(influence, query.tracing);
  const uword count = by_influence.n_cols;
  DeltaErrors found{vec(count), mat(n * n * data.lags.n_elem, count, arma::fill::zeros),
                    mat(n * n, count)};
  const double df = residual_df(data, data.free);
  for (uword quantity = 0; quantity < count; ++quantity) {
    checkpoint();
    mat slopes = arma::reshape(by_influence.col(quantity), n, n);
    slopes.each_col() -= arma::sum(slopes % influence, 1);
    slopes.each_col() /= totals;
    const mat by_impact =
        through_responses(model, responses, slopes, found.coefficient_slopes.colptr(quantity));
    const mat by_sigma = through_impact(by_impact, model.sigma, impact, query.shocks);
    found.sigma_slopes.col(quantity) = arma::vectorise(by_sigma);
    const arma::rowvec products = arma::sum(residuals % times(by_sigma, residuals), 0);
    const double of_sigma = arma::accu(arma::square(products - arma::mean(products))) / (df * df);
    const mat by_coefficients =
        arma::reshape(found.coefficient_slopes.col(quantity), n, n * data.lags.n_elem);
    found.errors[quantity] =
        std::sqrt(of_sigma + coefficient_errors.variance(by_coefficients, residuals, model.sigma,
                                                         query.robust));
  }
  return found;
}

}  // namespace varcause
