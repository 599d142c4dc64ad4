#include "var/fit.h"

#include <vector>

#include "numeric/dense.h"
#include "var/cointegration.h"
#include "var/panel.h"
#include "var/relations.h"
#include "var/sparse.h"

namespace varcause {
namespace {

double weakest_pivot(const mat& root, const Moments& moments, const uvec& variables) {
  double weakest = 1;
  for (uword i = 0; i < variables.n_elem; ++i) {
    const double total = moments.gram().at(variables[i], variables[i]);
    weakest = std::min(weakest, total > 0 ? root.at(i, i) * root.at(i, i) / total : 0.0);
  }
  return weakest;
}

// Fills the coefficients of one group and returns its residual cross-product.
mat fit_group(Moments& moments, const uvec& regressors, const uvec& equations, VarFit& fit) {
  const uword k = regressors.n_elem;
  const uword m = equations.n_elem;
  const uword first_current = moments.gram().n_rows - fit.model.n_series();
  const uvec variables = arma::join_cols(regressors, equations + first_current);
  const mat root = moments.root(variables);
  fit.weakest_pivot = std::min(fit.weakest_pivot, weakest_pivot(root, moments, variables));
  if (k > 0) {
    mat solution = root.submat(k, 0, arma::size(m, k));
    divide_by_lower(solution.memptr(), m, k, columns_of(root));
    fit.model.coefficients(equations, regressors) = solution;
  }
  const mat residual_root = root.submat(k, k, arma::size(m, m));
  return times_transposed(residual_root, residual_root);
}

VarFit fit_with_unit_roots(const VarData& data, Moments& moments, const mat& free) {
  const mat root = moments.root();
  const bool restricted = !free.is_empty() && free.min() == 0;
  return {restricted ? fit_restricted_relations(data, moments, free)
                     : ErrorCorrection(data, data.long_run, root).model(data.long_run.unit_roots),
          weakest_pivot(root, moments, index_range(0, root.n_rows))};
}

// The VAR that the restricted recursive equations imply.
VarFit fit_recursion(const VarData& data, Moments& moments, const mat& free) {
  const uword n = data.n_series();
  const uword k = data.n_regressors();
  VarFit fit{{mat(n, k, arma::fill::zeros), data.lags, mat()}};
  mat impact(n, n, arma::fill::zeros);
  for (const uword effect : data.recursion.order) {
    const uvec causes = arma::find(data.recursion.links.row(effect));
    const uvec regressors = arma::join_cols(free_regressors(data, free, effect), causes + k);
    VarFit equation{{mat(n, k + n, arma::fill::zeros), data.lags, mat()}};
    const double squares = fit_group(moments, regressors, uvec{effect}, equation)[0];
    const mat slopes = equation.model.coefficients.row(effect);
    fit.model.coefficients.row(effect) =
        slopes.head_cols(k) + times(slopes.tail_cols(n), fit.model.coefficients);
    impact.row(effect) = times(slopes.tail_cols(n), impact);
    impact(effect, effect) = std::sqrt(squares / residual_df(data, free));
    fit.weakest_pivot = std::min(fit.weakest_pivot, equation.weakest_pivot);
  }
  fit.model.sigma = times_transposed(impact, impact);
  return fit;
}

VarModel unless_singular(VarFit fit) {
  if (!(fit.weakest_pivot > 1e-20)) {
    throw NumericError("A series or term was constant, collinear or exactly predictable there.");
  }
  return std::move(fit.model);
}

}  // namespace

std::vector<uvec> equation_groups(const mat& free, uword n) {
  if (free.is_empty()) return {index_range(0, n)};
  std::vector<uvec> groups;
  std::vector<bool> placed(n);
  for (uword i = 0; i < n; ++i) {
    if (placed[i]) continue;
    std::vector<uword> members;
    for (uword j = i; j < n; ++j) {
      if (arma::accu(free.row(i) != free.row(j)) > 0) continue;
      members.push_back(j);
      placed[j] = true;
    }
    groups.emplace_back(members);
  }
  return groups;
}

uvec free_regressors(const VarData& data, const mat& free, uword equation) {
  return free.is_empty() ? index_range(0, data.n_regressors())
                         : arma::find(free.row(equation)).eval();
}

double residual_df(const VarData& data, const mat& free) {
  if (data.is_shrunk()) return data.n_free_rows() - data.exogenous.n_rows;
  const double used = free.is_empty() ? data.n_regressors() : arma::accu(free) / data.n_series();
  return data.n_free_rows() - used;
}

VarFit fit_var(const VarData& data, Moments& moments, const mat& free) {
  if (!data.recursion.order.is_empty()) return fit_recursion(data, moments, free);
  if (data.long_run.unit_roots > 0) return fit_with_unit_roots(data, moments, free);
  const uword k = data.n_regressors();
  VarFit fit{{mat(data.n_series(), k, arma::fill::zeros), data.lags, mat()}};
  const std::vector<uvec> groups = equation_groups(free, data.n_series());
  for (const uvec& equations : groups) {
    fit.model.sigma = fit_group(moments, free_regressors(data, free, equations[0]), equations, fit);
  }
  if (groups.size() > 1) fit.model.sigma = moments.cross_product(residual_weights(fit.model));
  fit.model.sigma /= residual_df(data, free);
  return fit;
}

VarFit fit_var(const VarData& data, double min_pivot) {
  if (data.sparse) return fit_sparse(data, data.free);
  Moments moments(data, min_pivot);
  VarFit fit = fit_var(data, moments, data.free);
  fit.converged = moments.converged();
  return fit;
}

VarModel fit_part(const VarData& data) { return unless_singular(fit_var(data, kReplicatePivot)); }

VarModel fit_part(const VarData& data, Moments& moments) {
  return unless_singular(fit_var(data, moments, data.free));
}

mat residual_weights(const VarModel& model) {
  return arma::join_rows(-model.coefficients, arma::eye(model.n_series(), model.n_series()));
}

mat var_residuals(const VarData& data, const VarModel& model) {
  // Larger chunks take memory; smaller ones, more calls.
  constexpr uword kChunk = 256;
  const mat weights = residual_weights(model);
  mat residuals(data.n_series(), data.rows.n_elem, arma::fill::none);
  for (uword first = 0; first < data.rows.n_elem; first += kChunk) {
    const uword count = std::min(kChunk, data.rows.n_elem - first);
    residuals.cols(first, first + count - 1) = times(weights, stack_variables(data, first, count));
  }
  if (data.is_panel()) remove_run_means(data, residuals);
  return residuals;
}

mat jackknife_deviations(const VarData& data) {
  const std::vector<RowSpan> runs = run_spans(data);
  const uword groups = std::min<uword>(runs.size(), kMostJackknifeGroups);
  const PanelSums all = sum_runs(data, runs, 0, runs.size());
  mat estimates(data.n_series() * data.n_regressors(), groups);
  for (uword group = 0; group < groups; ++group) {
    const PanelSums left_out =
        sum_runs(data, runs, group * runs.size() / groups, (group + 1) * runs.size() / groups);
    Moments rest(data, all.without(left_out));
    estimates.col(group) = arma::vectorise(fit_var(data, rest, data.free).model.coefficients);
  }
  estimates.each_col() -= arma::mean(estimates, 1);
  return estimates * std::sqrt((groups - 1.0) / groups);
}

NestedFits fit_nested_orders(const VarData& data) {
  const uword n = data.n_series();
  Moments moments(data);
  NestedFits fits{vec(data.lags.n_elem)};
  mat root;
  if (data.free.is_empty()) {
    root = moments.root();
    fits.weakest_pivot = weakest_pivot(root, moments, index_range(0, root.n_rows));
  }
  for (uword order = 1; order <= data.lags.n_elem; ++order) {
    const uword used = data.regressor(order, 0);
    mat residual_root;
    if (data.free.is_empty()) {
      // The columns of the factor past a model's regressors hold what it leaves unexplained.
      residual_root =
          lower_root(root.submat(data.n_regressors(), used, arma::size(n, root.n_cols - used)));
    } else {
      mat free = data.free;
      free.tail_cols(free.n_cols - used).zeros();
      const VarFit fit = fit_var(data, moments, free);
      fits.weakest_pivot = std::min(fits.weakest_pivot, fit.weakest_pivot);
      residual_root = fit.model.sigma * residual_df(data, free);
      if (!cholesky_in_place(residual_root.memptr(), n, 1e-15)) {
        fits.weakest_pivot = 0;
        residual_root.zeros();
      }
    }
    fits.log_det[order - 1] =
        2 * arma::accu(arma::log(residual_root.diag())) - n * std::log(data.rows.n_elem);
  }
  return fits;
}

}  // namespace varcause
