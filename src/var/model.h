// A VAR's data and parameters. Time runs across columns, so one observation is contiguous.
#ifndef VARCAUSE_VAR_MODEL_H
#define VARCAUSE_VAR_MODEL_H

#include <vector>

#include "numeric/linalg.h"

namespace varcause {

// Restrictions within the period. Each series, in `order`, is then regressed on the current values
// that `links`, [effect, cause], allows as well, and VarData::free restricts those equations.
struct Recursion {
  uvec order;
  mat links;
};

// Runs that have their own intercepts. Those are swept out and are no regressors; the constant that
// remains is their mean.
struct Panel {
  uvec run;                 // by time, ascending; empty if all rows share their intercept
  double time_effects = 0;  // how many further means were taken out of the series beforehand
};

// The unit roots that a fit imposes. The other roots belong to long-run relations, of which each
// stationary series is one.
struct LongRun {
  uword unit_roots = 0;
  uvec restricted = {};  // the terms that enter only through the relations
  uvec stationary = {};
  // Series, then terms, by rows: the relations are combinations of its columns. Empty for any.
  mat span = {};
};

// A conjugate prior on the lag coefficients. Each has the variance of its equation's shock over its
// `precision`. It is centred on zero, or for a series' own first lag on its entry in `centre`.
struct Shrinkage {
  vec precision;  // by lagged regressor; empty for least squares
  vec centre;
};

// A reading of a slower series: the mean of its values up to time `last`, under these weights.
struct Aggregate {
  uword series;
  uword last;
  vec weights;  // oldest first; they sum to 1
  double value;

  uword first() const { return last + 1 - weights.n_elem; }
};

// What is known of series that have gaps, noise or a lower frequency; see latent/smoother.h.
struct Readings {
  mat values;  // series x time, NaN where a period has no reading of its own; empty if all is exact
  std::vector<Aggregate> aggregates;
  vec noise;          // by series: the variance of its readings' error, or 0
  uvec may_be_noisy;  // the series whose noise a posterior should weigh
};

// The regressors of row t are its exogenous terms, then all series at t - lags[0], t - lags[1], ...
// Rows outside `rows` (the start of each run, the rows after a gap) serve only as lags.
struct VarData {
  mat series;     // series x time
  mat exogenous;  // terms x time: constant, trend, seasons and outside regressors
  uvec rows;      // the times that are explained, ascending
  uvec lags;      // ascending
  mat free;       // series x regressors, 0 where a coefficient is held at zero; empty for none
  // By time: the size of that row's shocks, by which least squares divides it. Empty if constant.
  vec volatility = {};
  Recursion recursion = {};  // empty if the shocks' covariance is free
  Panel panel = {};
  LongRun long_run = {};
  // Whether `free` holds a few coefficients among more than the rows could carry; see var/sparse.h.
  bool sparse = false;
  Shrinkage shrinkage = {};
  Readings readings = {};  // with these, `series` is only one draw of the latent values
  // By explained row of a bootstrap sample: the one whose residual it got. Kept unless empty.
  uvec sources = {};

  bool is_latent() const { return !readings.values.is_empty(); }
  bool is_shrunk() const { return !shrinkage.precision.is_empty(); }
  double volatility_at(uword t) const { return volatility.is_empty() ? 1 : volatility[t]; }
  bool is_panel() const { return !panel.run.is_empty(); }
  // The explained rows, less the means that are estimated beside the regressors.
  double n_free_rows() const;
  uword n_series() const { return series.n_rows; }
  uword n_regressors() const { return exogenous.n_rows + n_series() * lags.n_elem; }
  // The place of a lagged series among the regressors.
  uword regressor(uword lag_index, uword cause) const {
    return exogenous.n_rows + lag_index * n_series() + cause;
  }
  // The places of several series at every lag, lag by lag.
  uvec regressors_of(const uvec& causes) const;
  // `free`, spelled out when it is empty.
  mat free_mask() const;
};

// The VAR of the series `kept`, in that order. The lags of `given` join its exogenous terms, and
// all other series are left out. Its rank is unknown, so it has no unit roots imposed.
VarData subsystem(const VarData& data, const uvec& kept, const uvec& given = {});

// The explained rows from `first` to `last` and their lags, as a sample of their own. It has none
// of the model's restrictions.
VarData subsample(const VarData& data, uword first, uword last);

// data.free, with the lags of `causes` removed from the equations of `effects`.
mat without_lags(const VarData& data, const uvec& causes, const uvec& effects);

struct VarModel {
  mat coefficients;  // series x regressors, laid out as in VarData
  uvec lags;
  mat sigma;
  uword unit_roots = 0;  // that are exact
  bool sparse = false;   // whether loops should visit only the coefficients that are not zero

  uword n_series() const { return coefficients.n_rows; }
  uword order() const { return lags.is_empty() ? 0 : lags.back(); }
  uword n_exogenous() const { return coefficients.n_cols - n_series() * lags.n_elem; }
  const double* lag_matrix(uword lag_index) const {
    return coefficients.colptr(n_exogenous() + lag_index * n_series());
  }
  mat lag_coefficients(uword lag_index) const {
    return {lag_matrix(lag_index), n_series(), n_series()};
  }
};

// Consecutive lags side by side, oldest first. Time runs the same way in memory, so one product
// applies a whole block.
struct LagBlock {
  uword oldest;
  mat coefficients;
};

std::vector<LagBlock> lag_blocks(const VarModel& model);

mat companion_matrix(const VarModel& model);

// On entry the columns `rows` of `series` hold shocks plus exogenous terms; on exit, the series.
void propagate(const VarModel& model, const uvec& rows, mat& series);

}  // namespace varcause

#endif
