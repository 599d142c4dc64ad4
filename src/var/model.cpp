#include "var/model.h"

#include "numeric/dense.h"
#include "numeric/interrupt.h"

namespace varcause {

uvec VarData::regressors_of(const uvec& causes) const {
  uvec places(causes.n_elem * lags.n_elem);
  for (uword i = 0; i < places.n_elem; ++i) {
    places[i] = regressor(i / causes.n_elem, causes[i % causes.n_elem]);
  }
  return places;
}

double VarData::n_free_rows() const {
  double means = panel.time_effects;
  for (uword i = 1; is_panel() && i < rows.n_elem; ++i) {
    means += panel.run[rows[i]] != panel.run[rows[i - 1]] ? 1 : 0;
  }
  return rows.n_elem - means;
}

mat VarData::free_mask() const {
  return free.is_empty() ? mat(n_series(), n_regressors(), arma::fill::ones) : free;
}

VarData subsystem(const VarData& data, const uvec& kept, const uvec& given) {
  VarData part{data.series.rows(kept),
               data.exogenous,
               data.rows,
               data.lags,
               mat(),
               data.volatility,
               {},
               data.panel};
  for (const uword lag : data.lags) {
    if (given.is_empty()) break;
    mat lagged(given.n_elem, data.series.n_cols, arma::fill::zeros);
    lagged.cols(data.rows) = data.series(given, data.rows - lag);
    part.exogenous = arma::join_cols(part.exogenous, lagged);
  }
  if (!data.free.is_empty()) {
    part.free =
        data.free(kept, arma::join_cols(index_range(0, data.exogenous.n_rows),
                                        data.regressors_of(given), data.regressors_of(kept)));
  }
  return part;
}

VarData subsample(const VarData& data, uword first, uword last) {
  const uvec rows = data.rows.subvec(first, last);
  const uword start = rows.front() - data.lags.back();
  const uvec span = index_range(start, rows.back() - start + 1);
  VarData part{data.series.cols(start, rows.back()), pick_columns(data.exogenous, span),
               rows - start, data.lags, mat()};
  if (!data.volatility.is_empty()) part.volatility = data.volatility(span);
  return part;
}

mat without_lags(const VarData& data, const uvec& causes, const uvec& effects) {
  mat free = data.free_mask();
  free(effects, data.regressors_of(causes)).zeros();
  return free;
}

mat companion_matrix(const VarModel& model) {
  const uword n = model.n_series();
  const uword size = n * model.order();
  mat companion(size, size, arma::fill::zeros);
  for (uword l = 0; l < model.lags.n_elem; ++l) {
    for (uword j = 0; j < n; ++j) {
      std::copy_n(model.lag_matrix(l) + std::size_t{j} * n, n,
                  companion.colptr((model.lags[l] - 1) * n + j));
    }
  }
  for (uword i = n; i < size; ++i) companion.at(i, i - n) = 1;
  return companion;
}

std::vector<LagBlock> lag_blocks(const VarModel& model) {
  const uword n = model.n_series();
  std::vector<LagBlock> blocks;
  for (uword first = 0, end = 1; first < model.lags.n_elem; first = end++) {
    while (end < model.lags.n_elem && model.lags[end] == model.lags[end - 1] + 1) ++end;
    mat coefficients(n, n * (end - first), arma::fill::none);
    for (uword l = first; l < end; ++l)
      std::copy_n(model.lag_matrix(l), n * n, coefficients.colptr((end - 1 - l) * n));
    blocks.push_back({model.lags[end - 1], std::move(coefficients)});
  }
  return blocks;
}

void propagate(const VarModel& model, const uvec& rows, mat& series) {
  const uword n = model.n_series();
  const std::vector<LagBlock> blocks = lag_blocks(model);
  for (const uword t : rows) {
    if (t % 1024 == 1023) checkpoint();
    for (const LagBlock& block : blocks) {
      multiply_add({n, 1, block.coefficients.n_cols, columns_of(block.coefficients),
                    Strided{series.colptr(t - block.oldest), 1, 0}, series.colptr(t), n});
    }
  }
}

}  // namespace varcause
