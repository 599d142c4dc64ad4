#include "structure/covariance.h"

#include "numeric/dense.h"

namespace varcause {
namespace {

// Of a shock's variance, at the start. It only keeps the covariance positive definite.
constexpr double kLeastOwnShare = 1e-3;

// The cross-products of the lags and current values, extended by the combinations of them in the
// columns of `past`.
mat with_factors_past(const mat& gram, const mat& past) {
  const mat products = times(gram, past);
  return arma::join_cols(arma::join_rows(gram, products),
                         arma::join_rows(products.t(), times(past.t(), products)));
}

}  // namespace

ShockCovariance::ShockCovariance(const Problem& problem, const Factors& factors, bool correlated,
                                 Stream& stream)
    : n_(problem.n_series()),
      k_(problem.n_lagged()),
      n_factors_(factors.loadings.n_cols),
      given_(problem.products.n_rows),
      observed_(given_ + n_factors_ * (k_ / n_)),
      width_(observed_ + n_factors_),
      rows_(problem.rows),
      gram_(width_ + n_, width_ + n_, arma::fill::zeros),
      coefficients_(arma::resize(problem.start, width_, n_)),
      covariance_(correlated ? problem.correlation : mat(n_, n_, arma::fill::eye)),
      others_precision_(n_, n_),
      products_(width_ + n_) {
  if (!problem.terms.empty()) coefficients_.rows(k_ + n_, given_ - 1) = problem.term_start;
  if (n_factors_ > 0) {
    past_ = arma::kron(mat(k_ / n_ + 1, k_ / n_, arma::fill::eye),
                       factors.weights.each_col() % problem.shock_sd);
    past_.resize(given_, past_.n_cols);
    coefficients_.tail_rows(n_factors_) = factors.loadings.t();
    covariance_.diag() =
        arma::clamp(1 - arma::sum(arma::square(factors.loadings), 1), kLeastOwnShare, 1);
  }
  set_products(problem.products);
  refresh(stream);
}

void ShockCovariance::set_products(const mat& products) {
  mat observed = n_factors_ > 0 ? with_factors_past(products, past_) : products;
  observed.diag() *= 1 + kGramRidge;
  gram_.submat(0, 0, arma::size(observed)) = observed;
  if (n_factors_ > 0) root_ = lower_cholesky(observed);
}

mat ShockCovariance::series_coefficients() const {
  const mat direct = coefficients_.head_rows(k_ + n_);
  if (n_factors_ == 0) return direct.t();
  return (direct + times(past_.head_rows(k_ + n_), coefficients_.rows(given_, observed_ - 1))).t();
}

uword ShockCovariance::n_parameters() const {
  return arma::accu(coefficients_ != 0) + arma::accu(arma::trimatl(covariance_) != 0);
}

mat ShockCovariance::total_covariance() const {
  if (n_factors_ == 0) return covariance_;
  const mat loadings = coefficients_.tail_rows(n_factors_).t();
  return covariance_ + times_transposed(loadings, loadings);
}

double ShockCovariance::deviance() const {
  const mat weights = shock_weights().head_rows(observed_);
  const mat root = lower_cholesky(total_covariance());
  const mat whitened = times_transposed(weights, invert_lower(root));
  const double squares =
      arma::accu(whitened % times(gram_.submat(0, 0, arma::size(observed_, observed_)), whitened));
  return 2 * rows_ * arma::accu(arma::log(root.diag())) + squares;
}

// Regressor x effect: the combinations that are the shocks.
mat ShockCovariance::shock_weights() const {
  mat weights = -coefficients_;
  weights.rows(k_, k_ + n_ - 1).diag() += 1;
  return weights;
}

ShockCovariance::Equation ShockCovariance::equation(uword effect) const {
  vec all(width_ + n_, arma::fill::none);
  std::copy_n(coefficients_.colptr(effect), width_, all.memptr());
  std::copy_n(covariance_.colptr(effect), n_, all.memptr() + width_);
  all[width_ + effect] = 0;
  return {std::move(all), own_variance(effect)};
}

// Only the factors' cross-products are needed. Those are drawn as coordinates in the span of the
// observed variables, and a Wishart matrix for the rows beyond it. `weights` turn those variables
// into the shocks.
void ShockCovariance::draw_factors(const mat& weights, Stream& stream) {
  const mat loadings = coefficients_.tail_rows(n_factors_).t();
  const mat slopes = times(precision_, loadings);
  const mat spread = whitener_of(arma::eye(n_factors_, n_factors_) + times(loadings.t(), slopes));
  mat noise(observed_ + n_factors_, n_factors_);
  for (double& value : noise) value = stream.normal();
  noise.tail_rows(n_factors_) = arma::trimatu(noise.tail_rows(n_factors_));
  for (uword i = 0; i < n_factors_; ++i)
    noise.at(observed_ + i, i) =
        std::sqrt(2 * stream.gamma(std::max(rows_ - observed_ - i, 1.0) / 2));
  noise.head_rows(observed_) += times(root_.t(), times(weights, times_transposed(slopes, spread)));
  const mat coordinates = times(noise, spread);
  const mat products = times(root_, coordinates.head_rows(observed_));
  gram_.submat(0, observed_, arma::size(products)) = products;
  gram_.submat(observed_, 0, arma::size(n_factors_, observed_)) = products.t();
  gram_.submat(observed_, observed_, arma::size(spread)) = times(coordinates.t(), coordinates);
}

void ShockCovariance::refresh(Stream& stream) {
  const mat inverse = whitener_of(covariance_);
  precision_ = times(inverse.t(), inverse);
  const mat weights = shock_weights();
  if (n_factors_ > 0) draw_factors(weights.head_rows(observed_), stream);
  mat products(width_, n_, arma::fill::none);
  multiply({width_, n_, width_, columns_of(gram_), as_is(weights), products.memptr(), width_});
  cross_ = times(products, precision_);
  inner_ = arma::symmatl(times(precision_, times(weights.t(), cross_)));
}

void ShockCovariance::condition_on_others(uword effect) {
  const uword size = gram_.n_rows;
  const vec slopes = precision_.col(effect) / precision_.at(effect, effect);
  for (uword j = 0; j < n_; ++j) {
    double* column = gram_.colptr(width_ + j);
    net_column({cross_.colptr(j), width_, 1, cross_.colptr(effect), &slopes[j], 1, column});
    double* row = &gram_.at(width_ + j, 0);
    for (uword c = 0; c < width_; ++c, row += size) *row = column[c];
    const double with_own = inner_.at(effect, j) - slopes[j] * inner_.at(effect, effect);
    for (uword i = 0; i < n_; ++i) {
      column[width_ + i] =
          inner_.at(i, j) - slopes[j] * inner_.at(i, effect) - slopes[i] * with_own;
      others_precision_.at(i, j) = precision_.at(i, j) - slopes[i] * precision_.at(effect, j);
    }
  }
}

// Leaves the residual's products with all regressors in the workspace, and returns its squares.
double ShockCovariance::residual_squares(uword effect, const vec& coefficients) {
  const uword size = gram_.n_rows;
  multiply({size, 1, size, columns_of(gram_), as_is(coefficients), products_.memptr(), size});
  const double* response = gram_.colptr(k_ + effect);
  double explained = 0;
  for (uword c = 0; c < size; ++c) {
    products_[c] = response[c] - products_[c];
    explained += products_[c] * coefficients[c];
  }
  return products_[k_ + effect] - explained;
}

void ShockCovariance::draw_variance(uword effect, vec coefficients, double shape, Stream& stream) {
  const double squares = residual_squares(effect, coefficients);
  if (!(squares > 0)) throw NumericError("One series follows too exactly from the others.");
  adopt(effect, {std::move(coefficients), squares / (2 * stream.gamma(shape))}, squares);
}

void ShockCovariance::set_equation(uword effect, const Equation& equation) {
  adopt(effect, equation, residual_squares(effect, equation.coefficients));
}

// The precision is that of the others plus a term of rank one, and so is all that is carried along.
void ShockCovariance::adopt(uword effect, const Equation& equation, double squares) {
  const double* shared = equation.coefficients.memptr() + width_;
  std::copy_n(equation.coefficients.memptr(), width_, coefficients_.colptr(effect));
  vec direction(n_, arma::fill::zeros);
  double variance = equation.variance;
  for (uword i = 0; i < n_; ++i) {
    for (uword j = 0; j < n_; ++j) direction[i] -= others_precision_.at(i, j) * shared[j];
    variance -= direction[i] * shared[i];
    covariance_.at(i, effect) = covariance_.at(effect, i) = shared[i];
  }
  covariance_.at(effect, effect) = variance;
  direction[effect] = 1;
  const vec scaled = direction / equation.variance;
  for (uword j = 0; j < n_; ++j) {
    const double* column = gram_.colptr(width_ + j);
    const double factor = -scaled[j];
    net_column({column, width_, 1, products_.memptr(), &factor, 1, cross_.colptr(j)});
    const double with_residual = products_[width_ + j] + squares * scaled[j];
    for (uword i = 0; i < n_; ++i) {
      precision_.at(i, j) = others_precision_.at(i, j) + direction[i] * scaled[j];
      inner_.at(i, j) =
          column[width_ + i] + products_[width_ + i] * scaled[j] + scaled[i] * with_residual;
    }
  }
}

}  // namespace varcause
