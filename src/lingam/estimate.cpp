#include "lingam/estimate.h"

#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "var/fit.h"
#include "var/response.h"

namespace varcause {
namespace {

// Pruning uses threads above this many lagged regressors. A larger value leaves cores idle; a
// smaller one starts threads for less work than they cost.
constexpr int kMostSerialRegressors = 50;

// One regression from which coefficients are dropped one at a time, each in O(k^2).
class Elimination {
 public:
  // `inverse` is that of the variables' Cholesky root; the response is variable k.
  Elimination(const mat& inverse, uword k, double df)
      : size_(k),
        df_(df),
        names_(index_range(0, k)),
        covariance_(gram_of(transpose(inverse.submat(0, 0, arma::size(k, k))))) {
    coefficients_ = -inverse.submat(k, 0, arma::size(1, k)).t() / inverse(k, k);
    rss_ = 1 / (inverse(k, k) * inverse(k, k));
  }

  uword size() const { return size_; }
  uword variable(uword place) const { return names_[place]; }
  double coefficient(uword place) const { return coefficients_[place]; }
  // The relative rise in the residual sum of squares without this coefficient.
  double loss(uword place) const {
    return coefficients_[place] * coefficients_[place] / covariance_.at(place, place) / rss_;
  }
  double t_squared(uword place) const { return loss(place) * (df_ - size_); }

  void drop(uword place) {
    rss_ *= 1 + loss(place);
    const uword last = --size_;
    covariance_.swap_rows(place, last);
    covariance_.swap_cols(place, last);
    std::swap(coefficients_[place], coefficients_[last]);
    std::swap(names_[place], names_[last]);
    const vec slopes = -covariance_.col(last) / covariance_.at(last, last);
    coefficients_ += slopes * coefficients_[last];
    multiply_add({last, last, 1, columns_of(slopes), Strided{covariance_.colptr(last), 0, 1},
                  covariance_.memptr(), covariance_.n_rows});
  }

 private:
  uword size_;
  double df_;
  double rss_;
  uvec names_;
  mat covariance_;
  vec coefficients_;
};

// Backward elimination for one effect. Variable v is column columns[v] of the structural matrices.
// Writes the effect's coefficients, then their statistics.
void prune_equation(Elimination regression, uword effect, const uvec& columns,
                    const LingamSettings& settings, double rows, vec& out) {
  const uword width = out.n_elem / 2;
  const auto column = [&](uword place) { return columns[regression.variable(place)]; };
  for (uword place = regression.size(); place-- > 0;) {
    if (settings.forbidden.at(effect, column(place)) != 0) regression.drop(place);
  }
  const double critical_loss = std::expm1(settings.penalty / rows);
  while (true) {
    checkpoint();
    uword weakest = regression.size();
    double least = critical_loss;
    for (uword place = 0; place < regression.size(); ++place) {
      const double loss = regression.loss(place);
      if (loss >= least || settings.required.at(effect, column(place)) != 0) continue;
      least = loss;
      weakest = place;
    }
    if (weakest == regression.size()) break;
    out[width + column(weakest)] = regression.t_squared(weakest);
    regression.drop(weakest);
  }
  for (uword place = 0; place < regression.size(); ++place) {
    out[column(place)] = regression.coefficient(place);
    out[width + column(place)] = regression.t_squared(place);
  }
}

Lingam estimate(const VarData& data, const LingamSettings& settings, uword threads,
                VarModel& reduced) {
  const uword n = data.n_series();
  const uword terms = data.exogenous.n_rows;
  const uword k = data.n_regressors() - terms;
  Moments moments(data);
  reduced = fit_var(data, moments, data.free).model;
  const mat residuals = var_residuals(data, reduced);
  const KnownLinks known{settings.forbidden.head_cols(n), settings.required.head_cols(n)};
  Lingam result{
      settings.ica ? ica_order(residuals, known) : direct_order(residuals, known, threads), {}, {}};

  // With the series in causal order, every equation's regressors are a leading block of one root.
  const uvec& order = result.order.series;
  const mat root = moments.root(arma::join_cols(index_range(0, terms + k), order + terms + k));
  const mat inverse = invert_lower(root.submat(terms, terms, arma::size(k + n, k + n)));
  if (!inverse.is_finite())
    throw NumericError("There are too few rows for every lag to be a candidate.");
  const uvec columns = arma::join_cols(index_range(n, k), order);
  const double rows = data.n_free_rows();
  const mat equations = run_parts(n, k > kMostSerialRegressors ? threads : 1, 2 * (k + n),
                                  [&](uword place, vec& out) {
                                    prune_equation({inverse, k + place, rows - terms}, order[place],
                                                   columns, settings, rows, out);
                                  });
  const mat by_effect = equations.cols(arma::sort_index(order)).t();
  result.coefficients = by_effect.head_cols(k + n);
  result.statistics = by_effect.tail_cols(k + n);
  return result;
}

}  // namespace

Lingam estimate_lingam(const VarData& data, const LingamSettings& settings, uword threads) {
  VarModel reduced;
  return estimate(data, settings, threads, reduced);
}

Draws bootstrap_lingam(const VarData& data, const LingamSettings& settings,
                       const Resampling& resampling) {
  const uword width = settings.forbidden.n_elem + data.n_series() + 2;
  return bootstrap_samples(
      data, fitted_process(data, data.free), resampling, width,
      [&](const VarData& sample, vec& out) {
        VarModel reduced;
        const Lingam fit = estimate(sample, settings, 1, reduced);
        out = arma::join_cols(arma::vectorise(fit.coefficients),
                              arma::conv_to<vec>::from(arma::sort_index(fit.order.series)),
                              vec{is_stable(reduced) ? 0.0 : 1.0, fit.order.converged ? 0.0 : 1.0});
      });
}

mat total_effects(const mat& coefficients, const uvec& lags, uword steps) {
  const uword n = coefficients.n_rows;
  // B0 has no cycles, so (I + B0)(I + B0^2)(I + B0^4)... ends, and absent paths stay exactly zero.
  mat impact(n, n, arma::fill::eye);
  mat power = coefficients.head_cols(n);
  for (uword reach = 1; reach < n; reach *= 2) {
    impact += times(impact, power);
    power = times(power, power);
  }
  return impulse_responses(
      {times(impact, coefficients.tail_cols(coefficients.n_cols - n)), lags, mat()}, impact, steps);
}

}  // namespace varcause
