#include "var/wald.h"

#include <vector>

#include "numeric/dense.h"
#include "numeric/interrupt.h"

namespace varcause {
namespace {

uvec tested_columns(uword n, const Hypothesis& hypothesis) {
  const uword m = hypothesis.causes.n_elem;
  uvec columns(m * hypothesis.n_lags);
  for (uword i = 0; i < columns.n_elem; ++i) columns[i] = i / m * n + hypothesis.causes[i % m];
  return columns;
}

// Adds left (x) right to the block of `out` that starts at (row, column).
void add_kronecker(const mat& left, const mat& right, uword row, uword column, mat& out) {
  const uword m = right.n_rows;
  for (uword b = 0; b < left.n_cols; ++b) {
    checkpoint();
    for (uword f = 0; f < m; ++f) {
      double* target = &out.at(row, column + b * m + f);
      for (uword a = 0; a < left.n_rows; ++a) {
        for (uword e = 0; e < m; ++e) *target++ += left.at(a, b) * right.at(e, f);
      }
    }
  }
}

}  // namespace

SubVar fit_sub_var(const VarData& data, Moments& moments, const uvec& members) {
  const uword n = members.n_elem;
  const uword terms = data.exogenous.n_rows;
  const uword k = n * data.lags.n_elem;
  const mat root = moments.root(arma::join_cols(index_range(0, terms), data.regressors_of(members),
                                                members + data.n_regressors()));
  mat inverse = invert_lower(root.submat(terms, terms, arma::size(k, k)));
  const mat residual_root = root.submat(terms + k, terms + k, arma::size(n, n));
  return {{times(root.submat(terms + k, terms, arma::size(n, k)), inverse), data.lags,
           times_transposed(residual_root, residual_root) / (data.n_free_rows() - terms - k)},
          std::move(inverse)};
}

uvec tested_regressors(const VarData& data, const Hypothesis& hypothesis) {
  return data.regressors_of(hypothesis.causes).head(hypothesis.causes.n_elem * hypothesis.n_lags);
}

// The covariance is a Kronecker product, so each side can be whitened by itself.
double one_step_wald(const SubVar& fit, const Hypothesis& hypothesis) {
  const uvec columns = tested_columns(fit.model.n_series(), hypothesis);
  const uvec& effects = hypothesis.effects;
  const mat left = whitener_of(fit.model.sigma(effects, effects));
  const mat right = invert_lower(lower_root(fit.inverse_root.cols(columns).t()));
  return arma::accu(
      arma::square(times_transposed(times(left, fit.model.coefficients(effects, columns)), right)));
}

// With companion matrix B, the derivative of entry (e, c) of the h-step coefficients is the sum
// over i < h of row e of the i-th response times column c of B^(h-1-i). A covariance of two such
// sums factors term by term into an effects part and a causes part, so the Jacobian is never
// formed.
MultiStep multi_step_coefficients(const SubVar& fit, const Hypothesis& hypothesis, uword horizon) {
  const uword n = fit.model.n_series();
  const mat companion = companion_matrix(fit.model);
  const mat identity(arma::size(companion), arma::fill::eye);
  const mat shock_root = lower_cholesky(fit.model.sigma);
  mat rows = identity.rows(hypothesis.effects);
  mat columns = identity.cols(tested_columns(n, hypothesis));
  const uword block = rows.n_rows * columns.n_cols;
  MultiStep result{vec(block * horizon), mat(block * horizon, block * horizon, arma::fill::zeros)};
  std::vector<mat> effect_parts;
  std::vector<mat> cause_parts;
  for (uword h = 0; h < horizon; ++h) {
    effect_parts.push_back(times(rows.head_cols(n), shock_root));
    cause_parts.emplace_back(times(fit.inverse_root, columns).t());
    rows = times(rows, companion);
    columns = times(companion, columns);
    result.coefficients.subvec(h * block, (h + 1) * block - 1) =
        arma::vectorise(columns.rows(hypothesis.effects));
  }
  for (uword h = 0; h < horizon; ++h) {
    for (uword g = 0; g <= h; ++g) {
      for (uword term = 0; term < (h + 1) * (g + 1); ++term) {
        const uword i = term % (h + 1);
        const uword j = term / (h + 1);
        add_kronecker(times_transposed(cause_parts[h - i], cause_parts[g - j]),
                      times_transposed(effect_parts[i], effect_parts[j]), h * block, g * block,
                      result.covariance);
      }
    }
  }
  mirror_lower(result.covariance);
  return result;
}

double quadratic_form(const vec& values, mat covariance) {
  if (!cholesky_in_place(covariance.memptr(), covariance.n_rows, 1e-14)) {
    throw NumericError(
        "The tested coefficients have a singular covariance. Test fewer series, lags or steps.");
  }
  vec left = values;
  double total = 0;
  for (uword j = 0; j < left.n_elem; ++j) {
    const double white = left[j] / covariance.at(j, j);
    for (uword i = j + 1; i < left.n_elem; ++i) left[i] -= white * covariance.at(i, j);
    total += white * white;
  }
  return total;
}

double modified_wald(const SubVar& fit, const Hypothesis& hypothesis, uword horizon, double lambda,
                     Stream* noise) {
  if (horizon == 1) return one_step_wald(fit, hypothesis);
  MultiStep steps = multi_step_coefficients(fit, hypothesis, horizon);
  const uword block = steps.coefficients.n_elem / horizon;
  for (uword i = block; i < steps.coefficients.n_elem; ++i) {
    const double variance = lambda * steps.covariance.at(i % block, i % block);
    steps.covariance.at(i, i) += variance;
    if (noise != nullptr) steps.coefficients[i] += std::sqrt(variance) * noise->normal();
  }
  return quadratic_form(steps.coefficients, std::move(steps.covariance));
}

}  // namespace varcause
