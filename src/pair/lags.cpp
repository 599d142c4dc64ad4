#include "pair/lags.h"

#include "numeric/interrupt.h"

namespace varcause {
namespace {

// Places the rows on one axis, on which a lag is a fixed offset. Gaps and the ends of segments are
// padded with as many empty places as the longest lag.
struct PaddedAxis {
  explicit PaddedAxis(const LagQuery& query)
      : reach(query.lags.is_empty() ? 0 : static_cast<uword>(arma::abs(query.lags).max())),
        places(query.period.n_elem) {
    places[0] = reach;
    for (uword t = 1; t < places.n_elem; ++t) {
      const double step = query.period[t] - query.period[t - 1];
      const bool within_reach = query.segment[t] == query.segment[t - 1] && step <= reach;
      places[t] = places[t - 1] + (within_reach ? static_cast<uword>(step) : reach + 1);
    }
  }

  uword length() const { return places.back() + reach + 1; }
  // The place of that lag of the first row.
  uword start(double lag) const { return static_cast<uword>(reach - lag); }

  // The sum over all rows of `later` times that lag of `earlier`.
  double lagged_product(const vec& earlier, const vec& later, double lag) const {
    const arma::SizeMat span = arma::size(length() - 2 * reach, 1);
    return arma::dot(earlier.subvec(start(lag), span), later.subvec(reach, span));
  }

  uword reach;
  uvec places;
};

}  // namespace

mat lag_columns(const vec& series, const LagQuery& query) {
  const PaddedAxis axis(query);
  vec padded(axis.length(), arma::fill::value(arma::datum::nan));
  padded(axis.places) = series;
  mat columns(series.n_elem, query.lags.n_elem, arma::fill::none);
  for (uword k = 0; k < columns.n_cols; ++k) {
    checkpoint();
    const double* lagged = padded.memptr() + axis.start(query.lags[k]);
    for (uword t = 0; t < columns.n_rows; ++t)
      columns.at(t, k) = lagged[axis.places[t] - axis.reach];
  }
  return columns;
}

mat cross_correlations(const vec& earlier, const vec& later, const LagQuery& query) {
  const PaddedAxis axis(query);
  const uvec rows = arma::find_finite(earlier + later);
  const auto padded = [&, places = uvec(axis.places(rows))](const vec& values) {
    vec all(axis.length(), arma::fill::zeros);
    all(places) = values;
    return all;
  };
  const auto normalised = [&](const vec& values) {
    const vec centred = values - arma::accu(values) / values.n_elem;
    return padded(centred / arma::norm(centred));
  };
  const vec first = normalised(earlier(rows));
  const vec second = normalised(later(rows));
  const vec present = padded(arma::ones(rows.n_elem));
  mat table(query.lags.n_elem, 3);
  for (uword k = 0; k < table.n_rows; ++k) {
    checkpoint();
    table.row(k) = {axis.lagged_product(first, second, query.lags[k]),
                    axis.lagged_product(present, present, query.lags[k]), 1.0 * rows.n_elem};
  }
  return table;
}

}  // namespace varcause
