#include "structure/covariance.h"

#include "numeric/dense.h"

namespace varcause {

ShockCovariance::ShockCovariance(const Problem& problem, bool correlated)
    : n_(problem.n_series()),
      k_(problem.n_lagged()),
      gram_(k_ + 2 * n_, k_ + 2 * n_, arma::fill::zeros),
      coefficients_(arma::join_cols(problem.start, mat(n_, n_, arma::fill::zeros))),
      covariance_(correlated ? problem.correlation : mat(n_, n_, arma::fill::eye)),
      others_precision_(n_, n_) {
  gram_.submat(0, 0, arma::size(k_ + n_, k_ + n_)) = arma::join_cols(
      arma::join_rows(problem.xx, problem.xy), arma::join_rows(problem.xy.t(), problem.yy));
  gram_.diag() *= 1 + kGramRidge;
  refresh();
}

ShockCovariance::Equation ShockCovariance::equation(uword effect) const {
  vec shared = covariance_.col(effect);
  shared[effect] = 0;
  return {arma::join_cols(coefficients_.col(effect), shared), 1 / precision_.at(effect, effect)};
}

void ShockCovariance::refresh() {
  const uword width = k_ + n_;
  mat weights = -coefficients_;
  weights.tail_rows(n_).diag() += 1;
  mat products(width, n_, arma::fill::zeros);
  for (uword effect = 0; effect < n_; ++effect) {
    for (uword c = 0; c < width; ++c) {
      const double weight = weights.at(c, effect);
      if (weight != 0) products.col(effect) += weight * gram_.col(c).head(width);
    }
  }
  const mat inverse = invert_lower(lower_cholesky(covariance_));
  precision_ = times(inverse.t(), inverse);
  cross_ = times(products, precision_);
  inner_ = arma::symmatl(times(precision_, times(weights.t(), cross_)));
}

void ShockCovariance::condition_on_others(uword effect) {
  const uword width = k_ + n_;
  const vec slopes = precision_.col(effect) / precision_.at(effect, effect);
  for (uword j = 0; j < n_; ++j) {
    for (uword c = 0; c < width; ++c) {
      gram_.at(c, width + j) = cross_.at(c, j) - slopes[j] * cross_.at(c, effect);
      gram_.at(width + j, c) = gram_.at(c, width + j);
    }
    const double with_own = inner_.at(effect, j) - slopes[j] * inner_.at(effect, effect);
    for (uword i = 0; i < n_; ++i) {
      gram_.at(width + i, width + j) =
          inner_.at(i, j) - slopes[j] * inner_.at(i, effect) - slopes[i] * with_own;
      others_precision_.at(i, j) = precision_.at(i, j) - slopes[i] * precision_.at(effect, j);
    }
  }
}

vec ShockCovariance::residual_products(uword effect, const vec& coefficients) const {
  vec products = gram_.col(k_ + effect);
  for (uword c = 0; c < coefficients.n_elem; ++c) {
    if (coefficients[c] != 0) products -= coefficients[c] * gram_.col(c);
  }
  return products;
}

double ShockCovariance::residual_squares(uword effect, const vec& coefficients) const {
  const vec products = residual_products(effect, coefficients);
  return products[k_ + effect] - arma::accu(products % coefficients);
}

// The precision is that of the others plus a term of rank one, and so is all that is carried along.
void ShockCovariance::set_equation(uword effect, const Equation& equation) {
  const uword width = k_ + n_;
  const vec products = residual_products(effect, equation.coefficients);
  const double squares = products[k_ + effect] - arma::accu(products % equation.coefficients);
  const vec shared = equation.coefficients.tail(n_);
  vec direction = -times(others_precision_, shared);
  coefficients_.col(effect) = equation.coefficients.head(width);
  covariance_.col(effect) = shared;
  covariance_.row(effect) = shared.t();
  covariance_.at(effect, effect) = equation.variance - arma::accu(direction % shared);
  direction[effect] = 1;
  const vec scaled = direction / equation.variance;
  for (uword j = 0; j < n_; ++j) {
    for (uword c = 0; c < width; ++c)
      cross_.at(c, j) = gram_.at(c, width + j) + products[c] * scaled[j];
    const double with_residual = products[width + j] + squares * scaled[j];
    for (uword i = 0; i < n_; ++i) {
      precision_.at(i, j) = others_precision_.at(i, j) + direction[i] * scaled[j];
      inner_.at(i, j) = gram_.at(width + i, width + j) + products[width + i] * scaled[j] +
                        scaled[i] * with_residual;
    }
  }
}

}  // namespace varcause
