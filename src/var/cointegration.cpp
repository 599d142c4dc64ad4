#include "var/cointegration.h"

#include <vector>

#include "numeric/dense.h"

namespace varcause {
namespace {

// Below this pivot an orthogonal factorisation takes over. A larger one costs time; a smaller one,
// digits.
constexpr double kCorrectionFormPivot = 1e-5;

// Each series' mean as coefficients on the terms, by a regression without lags.
mat mean_slopes(const VarData& data, const mat& moment_root) {
  const uword terms = data.exogenous.n_rows;
  return times(moment_root.submat(terms, 0, arma::size(data.n_series(), terms)),
               invert_lower(moment_root.submat(0, 0, arma::size(terms, terms))));
}

}  // namespace

CorrectionForm::CorrectionForm(const VarData& data, const LongRun& long_run, const mat& moment_root,
                               const uvec& regressors, const uvec& equations)
    : basis(regressors.n_elem + equations.n_elem, moment_root.n_rows, arma::fill::zeros),
      n_var_regressors(data.n_regressors()) {
  const uword n = data.n_series();
  const uword terms = data.exogenous.n_rows;
  // Each series' first lag is its level; every later one gives a difference.
  std::vector<std::vector<uword>> lags_of(n);
  std::vector<uword> restricted;
  uword row = 0;
  for (const uword regressor : regressors) {
    if (regressor >= terms) {
      std::vector<uword>& lags = lags_of[(regressor - terms) % n];
      if (!lags.empty()) {
        basis(row, lags.back()) = 1;
        basis(row++, regressor) = -1;
      }
      lags.push_back(regressor);
    } else if (arma::any(long_run.restricted == regressor)) {
      restricted.push_back(regressor);
    } else {
      basis(row++, regressor) = 1;
    }
  }
  const mat means = restricted.empty() ? mat() : mean_slopes(data, moment_root);
  for (const uword series : long_run.stationary) {
    if (lags_of[series].empty()) continue;
    for (const uword term : restricted) basis(row, term) = -means(series, term);
    basis(row++, lags_of[series].front()) = 1;
  }
  n_short = row;
  places.set_size(regressors.n_elem - n_short);
  for (uword series = 0; series < n; ++series) {
    if (lags_of[series].empty() || arma::any(long_run.stationary == series)) continue;
    places[row - n_short] = series;
    basis(row++, lags_of[series].front()) = 1;
  }
  for (const uword term : restricted) {
    places[row - n_short] = n + term;
    basis(row++, term) = 1;
  }
  if (!long_run.span.is_empty()) {
    const mat combined = long_run.span.rows(places).t() * basis.rows(n_short, row - 1);
    basis =
        arma::join_cols(first_rows(basis, n_short), combined, basis.tail_rows(equations.n_elem));
    places.resize(combined.n_rows);
    row = n_short + combined.n_rows;
  }
  for (const uword series : equations) {
    if (lags_of[series].empty())
      throw NumericError("A model with unit roots needs each series' own lags.");
    basis(row, lags_of[series].front()) = -1;
    basis(row++, n_var_regressors + series) = 1;
  }
  const mat restated = times(basis, moment_root);
  root = times_transposed(restated, restated);
  if (!cholesky_in_place(root.memptr(), root.n_rows, kCorrectionFormPivot))
    root = lower_root(restated);
}

mat CorrectionForm::coefficients(const mat& long_run_part) const {
  const uword k = n_regressors();
  const uword m = root.n_rows - k;
  mat slopes = root.submat(k, 0, arma::size(m, k));
  slopes.tail_cols(places.n_elem) = long_run_part;
  divide_by_lower(slopes.memptr(), m, k, columns_of(root));
  const mat weights = times(slopes, basis.head_rows(k)) - basis.tail_rows(m);
  return weights.head_cols(n_var_regressors);
}

ErrorCorrection::ErrorCorrection(const VarData& data, const LongRun& long_run,
                                 const mat& moment_root)
    : lags_(data.lags),
      rows_(data.rows.n_elem),
      n_(data.n_series()),
      n_stationary_(long_run.stationary.n_elem),
      form_(data, long_run, moment_root, index_range(0, data.n_regressors()), index_range(0, n_)) {
  const uword k = form_.n_regressors();
  const mat whitened =
      times(invert_lower(form_.root.submat(k, k, arma::size(n_, n_))),
            form_.root.submat(k, form_.n_short, arma::size(n_, form_.places.n_elem)));
  vec odds;
  if (!whitened.is_finite() ||
      !arma::eig_sym(odds, directions_, times_transposed(whitened, whitened)))
    throw NumericError("A series can be predicted exactly, so the model has no rank.");
  odds = arma::clamp(arma::reverse(odds), 0, 1e15);
  directions_ = arma::fliplr(directions_);
  eigenvalues_ = odds / (1 + odds);
}

VarModel ErrorCorrection::model(uword unit_roots) const {
  const uword k = form_.n_regressors();
  const mat shock_root = form_.root.submat(k, k, arma::size(n_, n_));
  const mat dropped = directions_.tail_cols(unit_roots + n_stationary_);
  const mat explained = form_.root.submat(k, form_.n_short, arma::size(n_, form_.places.n_elem));
  const mat lost = shock_root * dropped * dropped.t() * invert_lower(shock_root) * explained;
  return {form_.coefficients(explained - lost), lags_,
          (times_transposed(shock_root, shock_root) + times_transposed(lost, lost)) / rows_,
          unit_roots};
}

}  // namespace varcause
