// Wald tests that some series do not help to forecast others, one or several steps ahead.
#ifndef VARCAUSE_VAR_WALD_H
#define VARCAUSE_VAR_WALD_H

#include "resample/stream.h"
#include "var/moments.h"

namespace varcause {

// An unrestricted VAR among some of the series, without its exogenous coefficients.
struct SubVar {
  VarModel model;
  mat inverse_root;  // W such that W'W (x) sigma is the covariance of the lag coefficients
};

SubVar fit_sub_var(const VarData& data, Moments& moments, const uvec& members);

struct Hypothesis {
  uvec causes;
  uvec effects;
  uword n_lags;  // how many of the model's lags are tested, from the first
};

// The places of the tested coefficients among the regressors of `data`.
uvec tested_regressors(const VarData& data, const Hypothesis& hypothesis);

double one_step_wald(const SubVar& fit, const Hypothesis& hypothesis);

// The causes' coefficients in the 1, ..., horizon step forecasts of the effects, and their
// covariance by the delta method. Effects vary fastest, then causes, lags and steps.
struct MultiStep {
  vec coefficients;
  mat covariance;
};

MultiStep multi_step_coefficients(const SubVar& fit, const Hypothesis& hypothesis, uword horizon);

// Luetkepohl and Burda's (1997) statistic. Past the first step it adds lambda times the one-step
// variances to the covariance, and noise of that variance to the coefficients if given a stream.
double modified_wald(const SubVar& fit, const Hypothesis& hypothesis, uword horizon, double lambda,
                     Stream* noise);

// v' C^-1 v.
double quadratic_form(const vec& values, mat covariance);

}  // namespace varcause

#endif
