#include "granger/statistic.h"

#include "var/fit.h"

namespace varcause {
namespace {

double likelihood_ratio(const VarData& data, Moments& moments, const Hypothesis& hypothesis) {
  const uvec& effects = hypothesis.effects;
  const auto log_det = [&](const mat& free) {
    const mat root = moments.root(
        arma::join_cols(free_regressors(data, free, effects[0]), effects + data.n_regressors()));
    return 2 * arma::accu(arma::log(vec(root.diag()).tail(effects.n_elem)));
  };
  mat restricted = data.free_mask();
  restricted(effects, tested_regressors(data, hypothesis)).zeros();
  return data.rows.n_elem * (log_det(restricted) - log_det(data.free));
}

}  // namespace

double granger_statistic(const VarData& data, const Hypothesis& hypothesis, const GrangerForm& form,
                         double min_pivot) {
  Moments moments(data, min_pivot);
  if (form.likelihood_ratio) return likelihood_ratio(data, moments, hypothesis);
  if (form.covariance.robust || !data.free.is_empty())
    return Sandwich(data, moments, hypothesis.effects, form.covariance).wald(hypothesis);
  return one_step_wald(fit_sub_var(data, moments, index_range(0, data.n_series())), hypothesis);
}

Draws bootstrap_granger(const VarData& data, const Hypothesis& hypothesis, const GrangerForm& form,
                        const Resampling& resampling) {
  const Process null =
      fitted_process(data, without_lags(data, hypothesis.causes, hypothesis.effects));
  return bootstrap_samples(data, null, resampling, 1, [&](const VarData& sample, vec& out) {
    out[0] = granger_statistic(sample, hypothesis, form, kReplicatePivot);
  });
}

}  // namespace varcause
