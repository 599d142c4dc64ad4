// Maximum likelihood for a VAR whose series are partly latent.
#ifndef VARCAUSE_LATENT_LIKELIHOOD_H
#define VARCAUSE_LATENT_LIKELIHOOD_H

#include "latent/smoother.h"
#include "var/fit.h"

namespace varcause {

// The search ends when the log-likelihood changes by less than this: for an estimate, and for a
// model that only serves to draw values. Smaller tolerances take more steps.
constexpr double kEstimateTolerance = 1e-6;
constexpr double kDrawTolerance = 1e-2;

struct LatentFit {
  VarFit fit;  // its sigma has the divisor that complete data would give it
  double log_likelihood;
  bool converged;
};

// The EM algorithm. Each step is the fit that complete data would get, so it keeps any rank, prior
// or restriction. The smoother is left at the estimate, which includes the variances of the noise.
// A penalised smoother also gets the weak prior below.
LatentFit fit_latent(Smoother& smoother, double tolerance);

// What a prior worth a row or less adds to the diagonal of the cross-products. It holds the
// coefficients that the readings do not identify, and keeps the covariance from the singular ones
// at which few complete rows can put the likelihood's maximum.
vec weak_prior(const VarData& data, const mat& sigma);

// The Cholesky root of cross-products whose variables may repeat each other.
mat root_of_products(mat products);

}  // namespace varcause

#endif
