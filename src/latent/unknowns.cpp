#include "latent/unknowns.h"

namespace varcause {

vec aggregation_weights(uword span, uword before) {
  if (before == 0) return vec(span, arma::fill::value(1.0 / span));
  vec weights(before - 1 + span);
  for (uword j = 1; j < before; ++j) weights[j - 1] = 1.0 * j / before;
  for (uword j = 0; j < span; ++j) weights[before - 1 + j] = 1 - 1.0 * j / span;
  return weights / arma::accu(weights);
}

Unknowns::Unknowns(const VarData& data) : at(arma::size(data.series)), starts{0} {
  const Readings& readings = data.readings;
  const uword n = data.n_series();
  // The latent values before each time, so that a row finds its own without a search.
  std::vector<uword> places, earlier{0};
  for (uword t = 0; t < data.series.n_cols; ++t) {
    for (uword i = 0; i < n; ++i) {
      at.at(i, t) = places.size();
      if (readings.noise[i] > 0 || std::isnan(readings.values.at(i, t)))
        places.push_back(t * n + i);
    }
    earlier.push_back(places.size());
  }
  cells = uvec(places);
  const auto add_time = [&](uword t, uword first_variable) {
    for (uword unknown = earlier[t]; unknown < earlier[t + 1]; ++unknown)
      appearances.push_back({unknown, first_variable + cells[unknown] - t * n});
  };
  std::vector<uword> with, without;
  for (const uword t : data.rows) {
    for (uword l = data.lags.n_elem; l-- > 0;) add_time(t - data.lags[l], l * n);
    add_time(t, data.lags.n_elem * n);
    const bool has_any = appearances.size() > starts.back();
    if (has_any) {
      bandwidth =
          std::max(bandwidth, appearances.back().unknown - appearances[starts.back()].unknown + 1);
    }
    // A run's mean ties all its rows to any latent value.
    const bool is_touched = has_any || data.is_panel();
    if (is_touched) starts.push_back(appearances.size());
    (is_touched ? with : without).push_back(t);
  }
  touched = uvec(with);
  untouched = uvec(without);
  for (const Aggregate& one : readings.aggregates)
    bandwidth =
        std::max(bandwidth, at.at(one.series, one.last) - at.at(one.series, one.first()) + 1);
}

}  // namespace varcause
