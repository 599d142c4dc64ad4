#include "granger/units.h"

#include <vector>

#include "adapt/sample.h"
#include "granger/statistic.h"
#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "var/fit.h"

namespace varcause {
namespace {

// The variance of an F statistic exists only above this many degrees of freedom. A larger value
// drops more short runs.
constexpr double kLeastUnitDf = 5;

struct Unit {
  VarData data;
  uword start;  // its first time in the panel
  double wald = arma::datum::nan;
  double df = arma::datum::nan;
};

double cause_wald(const VarData& unit) {
  return granger_statistic(unit, {{0}, {1}, unit.lags.n_elem}, {}, kReplicatePivot);
}

// Terms that do not vary within the run, such as a shift outside its span, are left out.
Unit test_unit(const VarData& data, RowSpan run) {
  Unit unit{subsample(data, run.first, run.first + run.count - 1),
            data.rows[run.first] - data.lags.back()};
  const mat terms = unit.data.exogenous.cols(unit.data.rows);
  const uvec varying = arma::find(arma::any(row_basis(terms, 1e-3), 1));
  unit.data.exogenous = mat(unit.data.exogenous.rows(varying));
  const double df = residual_df(unit.data, mat());
  if (df < kLeastUnitDf || !(fit_var(unit.data).weakest_pivot > 1e-13)) return unit;
  unit.wald = cause_wald(unit.data);
  unit.df = df;
  return unit;
}

}  // namespace

mat unit_walds(const VarData& data) {
  const std::vector<RowSpan> runs = run_spans(data);
  mat results(2, runs.size());
  for (uword i = 0; i < runs.size(); ++i) {
    checkpoint();
    const Unit unit = test_unit(data, runs[i]);
    results.col(i) = vec{unit.wald, unit.df};
  }
  return results;
}

Draws bootstrap_unit_walds(const VarData& data, const uvec& period, const Job& job) {
  std::vector<Unit> units;
  std::vector<Process> nulls;
  for (const RowSpan run : run_spans(data)) {
    Unit unit = test_unit(data, run);
    if (std::isnan(unit.wald)) continue;
    nulls.push_back(fitted_process(unit.data, without_lags(unit.data, {0}, {1})));
    units.push_back(std::move(unit));
  }
  return run_tasks(job, 1, [&](uword, Stream& stream, vec& out) {
    vec signs(period.max() + 1);
    for (double& sign : signs) sign = stream.sign();
    out[0] = 0;
    for (uword i = 0; i < units.size(); ++i) {
      checkpoint();
      VarData sample = units[i].data;
      const VarModel& model = nulls[i].model;
      const mat terms = times(model.coefficients.head_cols(model.n_exogenous()), sample.exogenous);
      for (uword row = 0; row < sample.rows.n_elem; ++row) {
        const uword t = sample.rows[row];
        const double size = signs[period[units[i].start + t]] * sample.volatility_at(t);
        sample.series.col(t) = terms.col(t) + size * nulls[i].residuals.col(row);
      }
      propagate(model, sample.rows, sample.series);
      out[0] += cause_wald(sample);
    }
  });
}

}  // namespace varcause
