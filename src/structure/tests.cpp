#include "structure/tests.h"

#include "numeric/dense.h"
#include "numeric/markov.h"
#include "var/fit.h"

namespace varcause {
namespace {

arma::rowvec global_shares(const VarModel& model, const mat& impact, const Horizon& horizon) {
  return arma::mean(markov_limit(variance_shares(model, impact, horizon)), 0);
}

// The recursive system's equations are the rows of the inverse Cholesky factor.
class LinkedSystem {
 public:
  LinkedSystem(const mat& sigma, const Link& link)
      : place_(arma::sort_index(link.order)),
        row_(place_[link.effect]),
        column_(place_[link.cause]),
        equations_(whitener_of(sigma(link.order, link.order))) {}

  double coefficient() const { return -equations_(row_, column_) / equations_(row_, row_); }
  mat residuals_to_shocks() const { return equations_(place_, place_); }
  mat impact_given(double coefficient) const {
    mat changed = equations_;
    changed(row_, column_) = -coefficient * changed(row_, row_);
    return invert_lower(changed)(place_, place_);
  }

 private:
  uvec place_;
  uword row_;
  uword column_;
  mat equations_;
};

}  // namespace

Draws bootstrap_outside_share(const VarData& data, const uvec& order, uword block,
                              const Horizon& horizon, const Resampling& resampling) {
  const uvec outside = order.tail(order.n_elem - block);
  const auto influence_of = [&](const VarModel& model) {
    return variance_shares(model, Shocks{Shocks::Kind::kCholesky, order},
                           horizon.given_stability(is_stable(model)));
  };
  const mat observed = influence_of(fit_var(data).model);
  const Process null = fitted_process(data, without_lags(data, outside, order.head(block)));
  return bootstrap_samples(data, null, resampling, 1, [&](const VarData& sample, vec& out) {
    mat influence = influence_of(fit_var(sample, kReplicatePivot).model);
    influence.rows(outside) = observed.rows(outside);
    out[0] = arma::accu(markov_limit(influence).cols(outside)) / order.n_elem;
  });
}

mat shares_with_and_without(const VarModel& model, const Link& link, const Horizon& horizon) {
  const LinkedSystem system(model.sigma, link);
  return arma::join_cols(global_shares(model, system.impact_given(system.coefficient()), horizon),
                         global_shares(model, system.impact_given(0), horizon));
}

Draws bootstrap_link_shares(const VarData& data, const Link& link, const Horizon& horizon,
                            const Resampling& resampling) {
  Process null = fitted_process(data, data.free);
  const LinkedSystem observed(null.model.sigma, link);
  null.residuals =
      times(times(observed.impact_given(0), observed.residuals_to_shocks()), null.residuals);
  return bootstrap_samples(
      data, null, resampling, data.n_series(), [&](const VarData& sample, vec& out) {
        const double coefficient =
            LinkedSystem(fit_var(sample, kReplicatePivot).model.sigma, link).coefficient();
        out = global_shares(null.model, observed.impact_given(coefficient), horizon).t();
      });
}

}  // namespace varcause
