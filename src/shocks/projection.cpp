#include "shocks/projection.h"

#include "numeric/dense.h"
#include "resample/parallel.h"
#include "var/moments.h"

namespace varcause {
namespace {

// Levels are nearly collinear with their lags, so the tolerance for dependent rows must be tight.
mat span_of(const mat& rows) { return row_basis(rows, 1e-6); }

mat outcomes_at(const VarData& data, const uvec& times, uword step, const uvec& cumulated) {
  mat outcomes = data.series.cols(times + step);
  for (uword earlier = 0; earlier < step; ++earlier)
    outcomes.rows(cumulated) += data.series(cumulated, times + earlier);
  if (!data.volatility.is_empty()) outcomes.each_row() /= data.volatility(times).t();
  return outcomes;
}

vec projection_at(const VarData& data, const ProjectionQuery& query, uword step) {
  uvec usable = query.reach >= step;
  if (!query.instruments.is_empty())
    usable(arma::find_nonfinite(arma::sum(query.instruments, 0))).zeros();
  const uvec kept = arma::find(usable);
  const uvec times_kept = data.rows(kept);
  const mat variables = stack_variables(data, times_kept);
  const mat controls = span_of(variables.head_rows(data.n_regressors()));
  const mat moved = net_of(variables.rows(data.n_regressors() + query.moved), controls);
  const mat signals = span_of(
      query.instruments.is_empty() ? moved : net_of(query.instruments.cols(kept), controls));
  const mat first_stage = times_transposed(moved, signals);
  mat weights;
  if (!arma::solve(weights, times_transposed(first_stage, first_stage), times(first_stage, signals),
                   arma::solve_opts::no_approx))
    throw NumericError("A projection is singular. Use a shorter `horizon`, or fewer lags.");
  const mat outcomes = net_of(outcomes_at(data, times_kept, step, query.cumulated), controls);
  const mat slopes = times_transposed(outcomes, weights);
  // Residuals as they would be if their own row were left out (HC3).
  const mat leverage = arma::sum(arma::square(controls), 0) + arma::sum(arma::square(signals), 0);
  mat residuals = outcomes - times(slopes, moved);
  residuals.each_row() /= arma::clamp(1 - leverage, 1e-8, 1);
  const mat variances =
      times_transposed(arma::square(residuals), arma::square(times(query.impact.t(), weights)));
  return arma::join_cols(slopes.as_col(), arma::sqrt(variances.as_col()));
}

}  // namespace

Projections local_projections(const VarData& data, const ProjectionQuery& query, uword threads) {
  const uword slopes = data.n_series() * query.moved.n_elem;
  const uword errors = data.n_series() * query.impact.n_cols;
  const mat found = run_parts(query.steps, threads, slopes + errors, [&](uword step, vec& out) {
    out = projection_at(data, query, step);
  });
  return {found.head_rows(slopes), found.tail_rows(errors)};
}

}  // namespace varcause
