// How surprising each row's residuals are, beside their neighbours and the tails of their series.
#ifndef VARCAUSE_ADAPT_SURPRISE_H
#define VARCAUSE_ADAPT_SURPRISE_H

#include "var/model.h"

namespace varcause {

// A fitted VAR as the standard against which rows are judged.
class ReferenceModel {
 public:
  // Chance is allowed for as if `n_searched` series were judged, and at least those of the data.
  ReferenceModel(const VarData& data, uword n_searched);

  const VarModel& model() const { return model_; }
  const mat& whitening() const { return whitening_; }
  // The usual size of a whitened residual around time t.
  double spread(uword t) const { return spread_[t]; }

  // The size of a residual at time t over the largest that chance would give in the whole sample.
  double excess(const vec& residual, uword t) const;

  // The largest of some series' deviations, each in standard deviations of its shock.
  double size_of(const mat& deviations) const {
    return (arma::max(arma::abs(deviations), 1) / arma::sqrt(model_.sigma.diag())).max();
  }

  // The leverage of one row's regressors: that of the exogenous terms, and what the lags add.
  struct Leverage {
    double terms;
    double lags;
  };
  Leverage leverage(const VarData& data, uword row) const;

 private:
  VarModel model_;
  mat whitening_;
  mat cell_scores_;  // gives each series' residual net of the others', with unit variance
  mat inverse_root_;
  vec spread_;
  vec cell_limits_;
  double row_limit_;
};

// series x time, not divided by the volatility; zero in rows that are not explained.
mat residuals_by_time(const VarData& data, const VarModel& model);

}  // namespace varcause

#endif
