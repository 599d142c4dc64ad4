#include "spillover/measures.h"

#include "var/roots.h"
#include "var/trends.h"

namespace varcause {
namespace {

// One flattened table per band, the fastest first. Together they make up the shares.
mat band_tables(const VarModel& model, const SpilloverQuery& query, Horizon horizon) {
  const uword n = model.n_series();
  mat tables(n * n, query.n_bands());
  for (uword band = 0; band < tables.n_cols; ++band) {
    horizon.band = {query.edges[tables.n_cols - band - 1], query.edges[tables.n_cols - band]};
    tables.col(band) = arma::vectorise(variance_parts(model, query.shocks, horizon));
  }
  const vec totals = arma::sum(arma::reshape(arma::sum(tables, 1), n, n), 1);
  return tables.each_col() / arma::repmat(totals, n, 1);
}

}  // namespace

uword SpilloverQuery::width(uword n_series) const {
  return 2 + 3 * n_series + 2 * n_bands() + (tables ? n_series * n_series * (1 + n_bands()) : 0);
}

vec table_spillovers(const mat& shares) {
  const mat others = shares - arma::diagmat(shares);
  const vec to = arma::sum(others, 0).t();
  const vec from = arma::sum(others, 1);
  return arma::join_cols(vec{arma::mean(from)}, to, from, to - from);
}

vec spillovers(const VarModel& model, const SpilloverQuery& query) {
  const uword n = model.n_series();
  const bool stable = is_stable(model);
  const Horizon horizon = query.horizon.given_stability(stable);
  const mat shares = variance_shares(model, query.shocks, horizon);
  vec out = table_spillovers(shares);
  mat parts;
  if (query.n_bands() > 0) {
    parts = band_tables(model, query, horizon);
    const vec whole = arma::sum(parts, 0).t();
    const vec passed = whole - arma::sum(parts.rows(index_range(0, n) * (n + 1)), 0).t();
    out = arma::join_cols(out, passed / n, passed / whole);
  }
  if (query.tables) out = arma::join_cols(out, arma::vectorise(shares), arma::vectorise(parts));
  return arma::join_cols(out, vec{stable ? 0.0 : 1.0});
}

Draws bootstrap_spillovers(const VarData& data, const SpilloverQuery& query,
                           const Resampling& resampling) {
  return bootstrap_shocks(
      data, query.shocks, resampling, query.width(data.n_series()),
      [&](const VarModel& model, const Shocks& shocks, vec& out) {
        out = spillovers(model, {shocks, query.horizon, query.edges, query.tables});
      });
}

}  // namespace varcause
