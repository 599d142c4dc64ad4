#include "hidden/model.h"

#include "numeric/dense.h"

namespace varcause {
namespace {

// Of the shock's variance. A higher floor blurs sharp peaks; a lower one lets components collapse.
constexpr double kVarianceFloorShare = 1e-3;
// Starting values. A mixture's components lie at positions from -1 to 1. Larger scales and slopes
// reach more distant peaks but start further from a normal VAR; near zero, the components and the
// hidden series cannot be told apart.
constexpr double kStartLoadingSd = 0.5;  // in standard deviations of the shock
constexpr double kLargestStartRoot = 0.9;
constexpr double kStartLogWeightSlope = -0.5;
constexpr double kStartMeanSlope = 0.7;
constexpr double kStartLogVarianceSlope = 1.5;
// A component's share of the shock's variance, where means differ and where spreads do. Larger
// shares make the components overlap; smaller ones leave rows that none explains.
constexpr double kLocationStartVariance = 0.3;
constexpr double kScaleStartVariance = 0.6;
// One start in this many has components that differ in mean. A larger value favours heavy tails; a
// smaller one, skewed or flat shocks.
constexpr int kStartsPerLocationMixture = 3;

// The coefficients of a regression on the known regressors and a constant, constant last.
mat least_squares(const HiddenData& data, mat& residuals) {
  const mat regressors = arma::join_cols(data.known, arma::ones(1, data.n_rows()));
  const mat inverse = whitener_of(times_transposed(regressors, regressors));
  mat coefficients =
      times(times_transposed(times_transposed(data.current, regressors), inverse), inverse);
  residuals = data.current - times(coefficients, regressors);
  return coefficients;
}

double draw_shock(const HiddenModel& model, uword equation, Stream& stream) {
  double left = stream.uniform();
  uword m = 0;
  while (m + 1 < model.n_components() && (left -= model.weights.at(equation, m)) > 0) ++m;
  return model.means.at(equation, m) + std::sqrt(model.variances.at(equation, m)) * stream.normal();
}

}  // namespace

HiddenData::HiddenData(const VarData& data)
    : current(data.series.cols(data.rows)),
      known(arma::join_cols(data.series.cols(data.rows - 1),
                            pick_columns(data.exogenous, data.rows))),
      starts(data.rows.n_elem, true) {
  for (uword t = 1; t < n_rows(); ++t) starts[t] = data.rows[t] != data.rows[t - 1] + 1;
  // The hidden series are then in units of the volatility too, which is exact if that moves slowly.
  for (uword t = 0; t < n_rows(); ++t) {
    current.col(t) /= data.volatility_at(data.rows[t]);
    known.col(t) /= data.volatility_at(data.rows[t]);
  }
  mat residuals;
  least_squares(*this, residuals);
  shock_variance = arma::mean(arma::square(residuals), 1);
}

vec variance_floors(const HiddenData& data, uword n_hidden) {
  return kVarianceFloorShare *
         arma::join_cols(data.shock_variance, vec(n_hidden, arma::fill::ones));
}

vec pack(const HiddenModel& model, const vec& floors) {
  mat excess = model.variances.each_col() - floors;
  excess = arma::max(excess, 1e-6 * arma::repmat(floors, 1, model.n_components()));
  return arma::vectorise(arma::join_rows(arma::join_rows(model.known, model.hidden),
                                         arma::log(model.weights), model.means, arma::log(excess)));
}

HiddenModel unpack(const vec& packed, HiddenModel shape, const vec& floors) {
  const double* next = packed.memptr();
  for (mat* part : {&shape.known, &shape.hidden, &shape.weights, &shape.means, &shape.variances}) {
    std::copy_n(next, part->n_elem, part->memptr());
    next += part->n_elem;
  }
  shape.weights = arma::normalise(arma::exp(shape.weights), 1, 1);
  shape.variances = arma::exp(shape.variances);
  shape.variances.each_col() += floors;
  return shape;
}

mat restricted_basis(const HiddenModel& shape, Restrictions restrictions) {
  const uword k = shape.n_equations();
  const uword components = shape.n_components();
  mat driven(k, shape.known.n_cols + shape.n_hidden(), arma::fill::ones);
  for (uword e = shape.n_observed(); restrictions.no_feedback && e < k; ++e)
    driven.row(e).head(shape.n_observed()).zeros();
  const mat coefficients = mat(arma::eye(driven.n_elem, driven.n_elem)).cols(arma::find(driven));
  std::vector<mat> blocks{coefficients, arma::eye(3 * k * components, 3 * k * components)};
  if (restrictions.shared_shape) {
    const mat by_equation = arma::repmat(arma::eye(k, k), components, 1);
    const mat by_component = arma::repelem(arma::eye(components, components), k, 1);
    blocks = {coefficients, by_component, by_equation,
              arma::join_rows(by_equation, by_component.tail_cols(components - 1))};
  }
  mat basis;
  for (const mat& block : blocks) {
    basis.resize(basis.n_rows + block.n_rows, basis.n_cols + block.n_cols);
    basis(basis.n_rows - block.n_rows, basis.n_cols - block.n_cols, arma::size(block)) = block;
  }
  return orthonormal_rows(basis.t(), vec(basis.n_cols, arma::fill::ones)).t();
}

HiddenModel with_shared_shape(HiddenModel model) {
  const vec mean = arma::sum(model.weights % model.means, 1);
  const vec variance =
      arma::sum(model.weights % (model.variances + arma::square(model.means.each_col() - mean)), 1);
  const vec position = arma::linspace(-1, 1, model.n_components());
  const vec weights = arma::normalise(arma::exp(kStartLogWeightSlope * position), 1);
  const vec sizes = arma::exp(position) / arma::accu(weights % arma::exp(position));
  model.weights.each_row() = weights.t();
  model.means.each_col() = mean;
  model.variances = times_transposed(variance, sizes);
  return model;
}

HiddenModel random_start(const HiddenData& data, uword n_hidden, uword n_components,
                         Stream& stream) {
  const uword observed = data.current.n_rows;
  const uword k = observed + n_hidden;
  const vec spread =
      arma::sqrt(arma::join_cols(data.shock_variance, vec(n_hidden, arma::fill::ones)));
  mat residuals;
  const mat ordinary = arma::resize(least_squares(data, residuals), k, data.known.n_rows + 1);
  HiddenModel model{ordinary.head_cols(data.known.n_rows), mat(k, n_hidden, arma::fill::zeros),
                    mat(k, n_components), mat(k, n_components), mat(k, n_components)};
  for (uword j = 0; j < n_hidden; ++j) {
    for (uword i = 0; i < observed; ++i)
      model.hidden(i, j) = kStartLoadingSd * spread[i] * stream.normal();
    model.hidden(observed + j, j) = 2 * kLargestStartRoot * stream.uniform() - kLargestStartRoot;
  }
  // Components that differ in spread fit heavy tails; ones that differ in mean fit the rest.
  const bool by_mean = stream.below(kStartsPerLocationMixture) == 0;
  for (uword m = 0; m < n_components; ++m) {
    const double position = n_components == 1 ? 0 : 2.0 * m / (n_components - 1) - 1;
    model.weights.col(m).fill(by_mean ? 1 : std::exp(kStartLogWeightSlope * position));
    model.means.col(m) =
        ordinary.tail_cols(1) + (by_mean ? kStartMeanSlope * position : 0) * spread;
    model.variances.col(m) =
        arma::square(spread) *
        (by_mean ? kLocationStartVariance
                 : kScaleStartVariance * std::exp(kStartLogVarianceSlope * position));
  }
  model.weights = arma::normalise(model.weights, 1, 1);
  return model;
}

HiddenData simulate_hidden(const HiddenModel& model, HiddenData data, Stream& stream) {
  const uword observed = model.n_observed();
  const uvec hidden = index_range(observed, model.n_hidden());
  vec state(model.n_equations(), arma::fill::zeros);
  for (uword t = 0; t < data.n_rows(); ++t) {
    if (data.starts[t]) {
      for (uword i = observed; i < state.n_elem; ++i) state[i] = stream.normal();
    } else {
      data.known.col(t).head(observed) = state.head(observed);
    }
    state = times(model.known, data.known.col(t)) + times(model.hidden, state(hidden));
    for (uword i = 0; i < state.n_elem; ++i) state[i] += draw_shock(model, i, stream);
    data.current.col(t) = state.head(observed);
  }
  return data;
}

}  // namespace varcause
