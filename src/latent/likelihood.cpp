#include "latent/likelihood.h"

#include "numeric/dense.h"
#include "numeric/interrupt.h"

namespace varcause {
namespace {

// Each cycle has three steps of EM. More reach flatter maxima, and take longer where there is none.
constexpr int kMostCycles = 200;
// An extrapolation may lose this much log-likelihood. Under a prior or restrictions the steps do
// not climb it exactly, so a strict rule would refuse good ones.
constexpr double kAllowedLoss = 1;
// By this factor the longest extrapolation grows after a success, and shrinks after a failure.
constexpr double kStrideFactor = 4;
// Noise keeps at least this share of its shock's variance, so that its readings stay inexact.
constexpr double kLeastNoise = 1e-6;

// One step of EM, on the coefficients, the covariance and the noise's logarithms as one vector.
class Iteration {
 public:
  explicit Iteration(Smoother& smoother)
      : smoother_(smoother), noisy_(arma::find(smoother.data().readings.noise)) {}

  vec start() {
    const VarData& data = smoother_.data();
    prior_.zeros(data.n_regressors() + data.n_series());
    vec parameters = estimate(smoother_.products(), data.readings.noise);
    if (smoother_.is_penalised()) prior_ = weak_prior(data, fit_.model.sigma);
    return parameters;
  }

  vec step(const vec& parameters) {
    condition(parameters);
    smoother_.hold_unseen_terms();
    const Smoother::Spread spread = smoother_.spread();
    const vec errors = smoother_.squared_errors() + spread.errors;
    return estimate(smoother_.products() + spread.products, errors / smoother_.n_readings());
  }

  void condition(const vec& parameters) {
    checkpoint();
    VarModel model = fit_.model;
    const double* next = parameters.memptr();
    for (mat* part : {&model.coefficients, &model.sigma}) {
      std::copy_n(next, part->n_elem, part->memptr());
      next += part->n_elem;
    }
    vec noise(model.n_series(), arma::fill::zeros);
    for (const uword series : noisy_)
      noise[series] = std::max(std::exp(*next++), kLeastNoise * model.sigma.at(series, series));
    smoother_.set_noise(noise);
    log_likelihood_ = smoother_.condition(model);
  }

  const VarFit& fit() const { return fit_; }
  double log_likelihood() const { return log_likelihood_; }

 private:
  vec estimate(const mat& products, const vec& noise) {
    const VarData& data = smoother_.data();
    Moments moments = Moments::from_root(data, root_of_products(products + arma::diagmat(prior_)));
    fit_ = fit_var(data, moments, data.free);
    const bool divides_by_rows = data.is_shrunk() || fit_.model.unit_roots > 0;
    const double ratio = divides_by_rows ? 1 : residual_df(data, data.free) / data.n_free_rows();
    return arma::join_cols(arma::vectorise(fit_.model.coefficients),
                           ratio * arma::vectorise(fit_.model.sigma), arma::log(noise(noisy_)));
  }

  Smoother& smoother_;
  uvec noisy_;
  vec prior_;
  VarFit fit_;
  double log_likelihood_ = 0;
};

// Extrapolates along two steps, and takes a third from there (Varadhan and Roland 2008).
vec accelerated_cycle(Iteration& iteration, const vec& start, double& longest_stride) {
  const vec first = iteration.step(start);
  vec second = iteration.step(first);
  const double reached = iteration.log_likelihood();
  const vec change = first - start;
  const vec curvature = second - first - change;
  const double wanted =
      std::sqrt(arma::accu(arma::square(change)) / (arma::accu(arma::square(curvature)) + 1e-300));
  const double stride = std::clamp(wanted, 1.0, longest_stride);
  try {
    vec third = iteration.step(start + 2 * stride * change + stride * stride * curvature);
    if (iteration.log_likelihood() > reached - kAllowedLoss) {
      if (stride == longest_stride) longest_stride *= kStrideFactor;
      return third;
    }
  } catch (const NumericError&) {
    // The extrapolated covariance is not positive definite, so the plain steps stand.
  }
  longest_stride = std::max(longest_stride / kStrideFactor, 1.0);
  return iteration.step(second);
}

}  // namespace

mat root_of_products(mat products) {
  constexpr double kRidge = 1e-13;
  products.diag() += kRidge * (products.diag() + 1);
  return lower_cholesky(std::move(products));
}

vec weak_prior(const VarData& data, const mat& sigma) {
  return arma::join_cols(vec(data.exogenous.n_rows, arma::fill::zeros),
                         arma::repmat(sigma.diag(), data.lags.n_elem, 1),
                         kCovariancePriorRows * sigma.diag());
}

LatentFit fit_latent(Smoother& smoother, double tolerance) {
  Iteration iteration(smoother);
  vec parameters = iteration.start();
  double longest_stride = 1;
  double before = -arma::datum::inf;
  bool converged = false;
  for (int cycle = 0; cycle < kMostCycles && !converged; ++cycle) {
    parameters = accelerated_cycle(iteration, parameters, longest_stride);
    converged = std::abs(iteration.log_likelihood() - before) < tolerance;
    before = iteration.log_likelihood();
  }
  iteration.condition(parameters);
  return {iteration.fit(), iteration.log_likelihood(), converged};
}

}  // namespace varcause
