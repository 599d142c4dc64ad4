// The few series that explain one series, within the period or with a lag.
#ifndef VARCAUSE_NETWORK_EQUATION_H
#define VARCAUSE_NETWORK_EQUATION_H

#include "network/blocks.h"

namespace varcause {

// Blocks per equation. More cost time and room in every draw; fewer miss causes of a busy series.
constexpr uword kMostSources = 12;

// What competes to explain each series, beside the other series.
struct Rivals {
  mat factor_weights;  // series x factors; the pool's extras are their lags, then their values
  std::vector<Block> terms;  // trends and shifts
  mat allowed;               // effects x (series at each lag)
  mat allowed_now;           // [effect, cause]
};

// A series that the search has chosen. The gains are given all else that it has chosen.
struct Source {
  uword series;
  uword step;  // 0 for the same period, else 1 + the index of its strongest lag
  double estimate;
  uword n_coefficients;
  double gain_now;     // of its current value, beyond its lags
  double gain_lagged;  // of its lags, with no current values in the regression
  uword lagged_step;   // as `step`, among those lags
  double lagged_estimate;
};

// The vectors are by series.
struct Equation {
  vec gain;        // given the chosen ones
  vec gain_alone;  // of those, given only the own lags
  vec lead;        // of the lags alone, given only the own lags
  vec lead_df;
  std::vector<Source> sources;
  Block past;  // all chosen variables that are known before the period
  double df = 0;
  double factor_gain = 0;  // of the chosen factors, given only the own lags
};

// The penalty on a link with that many coefficients, as a gain: the extended BIC's.
double link_penalty(const Pool& pool, uword n_coefficients);

// Adds the best block while it gains more than its penalty and is not negligible beside the first,
// then removes those that later ones have made redundant.
Equation search_equation(const Pool& pool, const Rivals& rivals, uword effect, double least_share);

Block own_lags_of(const Pool& pool, uword series);

}  // namespace varcause

#endif
