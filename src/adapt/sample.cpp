#include "adapt/sample.h"

#include "numeric/dense.h"
#include "var/sparse.h"

namespace varcause {
namespace {

// The stated terms, then those.
mat with_terms_of(const Sample& sample, const std::vector<MeanTerm>& terms) {
  uword count = sample.exogenous.n_rows;
  for (const MeanTerm& term : terms) count += term.is_shift() ? 1 : term.extent;
  mat all(count, sample.series.n_cols, arma::fill::none);
  double* out = all.memptr();
  for (uword t = 0; t < all.n_cols; ++t) {
    for (uword i = 0; i < sample.exogenous.n_rows; ++i) *out++ = sample.exogenous.at(i, t);
    for (const MeanTerm& term : terms) {
      if (term.is_shift()) {
        *out++ = sample.position[t] >= term.extent ? 1 : 0;
      } else {
        out = std::copy_n(sample.candidates[term.candidate].terms.colptr(t), term.extent, out);
      }
    }
  }
  return all;
}

// The rows that can be explained at that order.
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

}  // namespace

Changes no_changes(const Sample& sample) {
  const uvec none(sample.series.n_cols, arma::fill::zeros);
  return {sample.series, none, none, {}, {}};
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
    data.exogenous = with_terms_of(sample, changes.terms);
    const uvec kept = independent_rows(data.exogenous, data.rows);
    if (kept.n_elem < data.exogenous.n_rows) data.exogenous = data.exogenous.rows(kept).eval();
  }
  data.sparse = sample.sparse;
  if (data.sparse) data.free = own_lags_only(data);
  return data;
}

}  // namespace varcause
