#include "latent/smoother.h"

#include "numeric/banded.h"
#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "resample/odds.h"
#include "var/fit.h"

namespace varcause {
namespace {

constexpr double kLogTwoPi = 1.8378770664093453;
// An aggregate is exact up to an error with this share of its shock's variance. A smaller share
// loses digits in the factorisation; a larger one lets the values miss their aggregate.
constexpr double kAggregateError = 1e-7;
// Rows that are stacked at a time. More outgrow the cache; fewer take more calls.
constexpr uword kStackedRows = 128;

template <class Visit>
void for_chunks(const uvec& times, const Visit& visit) {
  for (uword first = 0; first < times.n_elem; first += kStackedRows) {
    if (first > 0) checkpoint();
    visit(first, uvec(times.memptr() + first, std::min(kStackedRows, times.n_elem - first)));
  }
}

void add_products(const VarData& data, const uvec& times, mat& products) {
  for_chunks(times, [&](uword, const uvec& chunk) {
    const mat variables = stack_variables(data, chunk);
    add_gram(columns_of(variables), products.n_rows, variables.n_cols, products.memptr());
  });
  mirror_lower(products);
}

vec count_readings(const mat& values) {
  vec counts(values.n_rows, arma::fill::zeros);
  for (const uword cell : uvec(arma::find_finite(values))) ++counts[cell % values.n_rows];
  return counts;
}

}  // namespace

Smoother::Smoother(VarData data, bool penalised)
    : data_(std::move(data)),
      unknowns_(data_),
      penalised_(penalised),
      start_priors_(start_priors(data_)),
      swing_priors_(penalised ? swing_priors(data_) : std::vector<ValuePrior>()),
      unseen_(unseen_terms(data_)),
      n_readings_(count_readings(data_.readings.values)) {
  lay_out();
}

void Smoother::lay_out() {
  const uword size = data_.n_regressors() + data_.n_series();
  fixed_products_.zeros(size, size);
  add_products(data_, unknowns_.untouched, fixed_products_);
}

void Smoother::set_noise(const vec& noise) {
  const uvec changed = arma::find((noise > 0) != (data_.readings.noise > 0));
  data_.readings.noise = noise;
  if (changed.is_empty()) return;
  for (const uword series : changed) {
    for (uword t = 0; t < data_.series.n_cols && noise[series] == 0; ++t) {
      const double reading = data_.readings.values.at(series, t);
      if (!std::isnan(reading)) data_.series.at(series, t) = reading;
    }
  }
  unknowns_ = Unknowns(data_);
  lay_out();
}

void Smoother::set_run_intercepts(const VarModel& model, Stream* stream) {
  const mat weights = residual_weights(model);
  const mat root = lower_cholesky(model.sigma);
  run_intercepts_.zeros(data_.n_series(), data_.panel.run.max() + 1);
  for (const RowSpan run : run_spans(data_)) {
    const arma::rowvec sizes = row_weights(data_, run);
    const double weight = arma::dot(sizes, sizes);
    vec mean =
        times(weights, times_transposed(stack_variables(data_, run.first, run.count), sizes));
    for (uword j = 0; j < root.n_cols && stream != nullptr; ++j)
      mean += root.col(j) * (std::sqrt(weight) * stream->normal());
    run_intercepts_.col(data_.panel.run[data_.rows[run.first]]) = mean / weight;
  }
}

void Smoother::remove_run_intercepts(const uvec& times, mat& residuals) const {
  for (uword k = 0; k < times.n_elem && data_.is_panel(); ++k)
    residuals.col(k) -=
        run_intercepts_.col(data_.panel.run[times[k]]) / data_.volatility_at(times[k]);
}

mat Smoother::residuals(const VarModel& model) const {
  const mat weights = residual_weights(model);
  mat left(data_.n_series(), data_.rows.n_elem, arma::fill::none);
  for_chunks(data_.rows, [&](uword first, const uvec& chunk) {
    left.cols(first, first + chunk.n_elem - 1) = times(weights, stack_variables(data_, chunk));
  });
  remove_run_intercepts(data_.rows, left);
  return left;
}

// This and the next add their terms to the precision and to the slopes of the log density at the
// present values, and return minus twice that log density.
double Smoother::add_equations(const VarModel& model, vec& slopes) {
  const uword n = data_.n_series();
  const mat root = lower_cholesky(model.sigma);
  const mat whitener = invert_lower(root);
  const mat weights = residual_weights(model);
  const mat white = times(whitener, weights);
  const mat exposure = white.tail_cols(white.n_cols - data_.exogenous.n_rows).t();
  const mat curvature = times_transposed(exposure, exposure);
  double deviance = arma::accu(white % times(white, fixed_products_)) +
                    data_.rows.n_elem * (n * kLogTwoPi + 2 * arma::accu(arma::log(root.diag())));
  if (!data_.volatility.is_empty())
    deviance += 2.0 * n * arma::accu(arma::log(data_.volatility(data_.rows)));
  for_chunks(unknowns_.touched, [&](uword first, const uvec& chunk) {
    mat left = times(weights, stack_variables(data_, chunk));
    remove_run_intercepts(chunk, left);
    const mat shocks = times(whitener, left);
    const mat pulls = times(exposure, shocks);
    deviance += arma::accu(arma::square(shocks));
    for (uword k = 0; k < chunk.n_elem; ++k) {
      const double size = 1 / data_.volatility_at(chunk[k]);
      const Appearance* end = unknowns_.appearances.data() + unknowns_.starts[first + k + 1];
      for (const Appearance* one = unknowns_.appearances.data() + unknowns_.starts[first + k];
           one != end; ++one) {
        slopes[one->unknown] -= size * pulls.at(one->variable, k);
        double* column = band_.colptr(one->unknown);
        const double* second_derivatives = curvature.colptr(one->variable);
        for (const Appearance* other = one; other != end; ++other)
          column[other->unknown - one->unknown] +=
              size * size * second_derivatives[other->variable];
      }
    }
  });
  return deviance;
}

double Smoother::add_readings(const VarModel& model, vec& slopes) {
  const Readings& readings = data_.readings;
  const uword n = data_.n_series();
  double deviance = 0;
  const auto add = [&](uword unknown, double mean, double variance) {
    const double error = mean - data_.series[unknowns_.cells[unknown]];
    band_.at(0, unknown) += 1 / variance;
    slopes[unknown] += error / variance;
    deviance += error * error / variance;
  };
  for (const ValuePrior& prior : swing_priors_)
    add(unknowns_.at[prior.cell], prior.mean, prior.variance);
  for (const ValuePrior& prior : start_priors_) {
    add(unknowns_.at[prior.cell], prior.mean, prior.variance);
    deviance += kLogTwoPi + std::log(prior.variance);
  }
  for (const uword series : uvec(arma::find(readings.noise))) {
    const double constant = kLogTwoPi + std::log(readings.noise[series]);
    for (uword cell = series; cell < readings.values.n_elem; cell += n) {
      if (std::isnan(readings.values[cell])) continue;
      add(unknowns_.at[cell], readings.values[cell], readings.noise[series]);
      deviance += constant;
    }
  }
  for (const Aggregate& one : readings.aggregates) {
    const double variance = kAggregateError * model.sigma.at(one.series, one.series);
    const arma::span span(one.first(), one.last);
    const double error = one.value - arma::dot(data_.series(one.series, span), one.weights);
    const arma::urowvec at = unknowns_.at(one.series, span);
    for (uword a = 0; a < at.n_elem; ++a) {
      slopes[at[a]] += one.weights[a] * error / variance;
      for (uword b = a; b < at.n_elem; ++b)
        band_.at(at[b] - at[a], at[a]) += one.weights[a] * one.weights[b] / variance;
    }
    deviance += error * error / variance + kLogTwoPi + std::log(variance);
  }
  return deviance;
}

// The likelihood is the joint density at the mean, over the density of the latent values there.
double Smoother::condition(const VarModel& model, Stream* stream) {
  if (data_.is_panel()) set_run_intercepts(model, stream);
  band_.zeros(unknowns_.bandwidth, unknowns_.count());
  vec step(unknowns_.count(), arma::fill::zeros);
  double deviance = add_equations(model, step);
  deviance += add_readings(model, step);
  if (!band_cholesky(band_))
    throw NumericError("The readings do not determine the values that are missing.");
  band_solve_lower(band_, step);
  Odds root_determinant;
  for (uword unknown = 0; unknown < step.n_elem; ++unknown) {
    root_determinant *= Odds::of(band_.at(0, unknown));
    deviance -= step[unknown] * step[unknown] + kLogTwoPi;
  }
  deviance += 2 * root_determinant.log();
  if (stream != nullptr) {
    vec normals(step.n_elem, arma::fill::none);
    stream->fill_normal(normals);
    step += normals;
  }
  band_solve_upper(band_, step);
  data_.series(unknowns_.cells) += step;
  return -deviance / 2;
}

void Smoother::hold_unseen_terms() {
  for (const UnseenTerms& one : unseen_) {
    const vec drift = times_transposed(one.basis, data_.series.row(one.series)) - one.start;
    data_.series.row(one.series) -= times(drift.t(), one.basis);
  }
}

Smoother::Spread Smoother::spread() const {
  const mat covariance = band_inverse(band_);
  const uword terms = data_.exogenous.n_rows;
  mat sums(arma::size(fixed_products_), arma::fill::zeros);
  for (uword row = 0; row < unknowns_.touched.n_elem; ++row) {
    const double weight = 1 / std::pow(data_.volatility_at(unknowns_.touched[row]), 2);
    const Appearance* end = unknowns_.appearances.data() + unknowns_.starts[row + 1];
    for (const Appearance* one = unknowns_.appearances.data() + unknowns_.starts[row]; one != end;
         ++one) {
      double* column = sums.colptr(terms + one->variable) + terms;
      for (const Appearance* other = one; other != end; ++other)
        column[other->variable] +=
            weight * covariance.at(other->unknown - one->unknown, one->unknown);
    }
  }
  Spread spread{sums + sums.t(), vec(data_.n_series(), arma::fill::zeros)};
  spread.products.diag() /= 2;
  for (uword unknown = 0; unknown < unknowns_.count(); ++unknown) {
    const uword cell = unknowns_.cells[unknown];
    if (!std::isnan(data_.readings.values[cell]))
      spread.errors[cell % data_.n_series()] += covariance.at(0, unknown);
  }
  return spread;
}

mat Smoother::products() const {
  if (data_.is_panel()) return Moments(data_, kReplicatePivot).gram();
  mat products = fixed_products_;
  add_prior(data_, products);
  add_products(data_, unknowns_.touched, products);
  return products;
}

vec Smoother::squared_errors() const {
  mat errors = data_.readings.values - data_.series;
  errors.replace(arma::datum::nan, 0);
  return arma::sum(arma::square(errors), 1);
}

}  // namespace varcause
