#include "adapt/sample.h"

#include "numeric/dense.h"
#include "var/sparse.h"

namespace varcause {
namespace {

mat terms_of(const Sample& sample, const MeanTerm& term) {
  if (!term.is_shift()) return sample.candidates[term.candidate].terms.head_rows(term.extent);
  return arma::conv_to<vec>::from(sample.position >= term.extent).t();
}

}  // namespace

Changes no_changes(const Sample& sample) {
  const uvec none(sample.series.n_cols, arma::fill::zeros);
  return {sample.series, none, none, {}, {}};
}

uvec explained_rows(const Sample& sample, const Changes& changes, uword order) {
  std::vector<uword> rows;
  uword since_break = 0;
  for (uword t = 0; t < sample.depth.n_elem; ++t, ++since_break) {
    if (changes.cuts[t] != 0) since_break = 0;
    for (const MeanTerm& term : changes.terms) {
      if (term.is_shift() && sample.position[t] == term.extent) since_break = 0;
    }
    if (std::min(sample.depth[t], since_break) >= order && changes.omitted[t] == 0)
      rows.push_back(t);
  }
  return {rows};
}

VarData assemble(const Sample& sample, const Changes& changes, const uvec& lags) {
  VarData data{changes.series,
               sample.exogenous,
               explained_rows(sample, changes, lags.back()),
               lags,
               mat(),
               changes.volatility,
               {},
               sample.panel};
  if (!changes.terms.empty() && !data.rows.is_empty()) {
    for (const MeanTerm& term : changes.terms) {
      data.exogenous = arma::join_cols(data.exogenous, terms_of(sample, term));
    }
    const mat used = data.exogenous.cols(data.rows);
    const uvec kept = independent_rows(used, vec(used.n_rows, arma::fill::value(used.n_cols)));
    if (kept.n_elem < used.n_rows) data.exogenous = data.exogenous.rows(kept).eval();
  }
  data.sparse = sample.sparse;
  if (data.sparse) data.free = own_lags_only(data);
  return data;
}

mat weighted_columns(const VarData& data, const mat& x) {
  mat columns = pick_columns(x, data.rows);
  if (!data.volatility.is_empty() && !columns.is_empty())
    columns.each_row() /= data.volatility(data.rows).t();
  return columns;
}

}  // namespace varcause
