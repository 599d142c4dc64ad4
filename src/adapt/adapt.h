// Runs the checks and their remedies in turn until they agree on a model.
#ifndef VARCAUSE_ADAPT_ADAPT_H
#define VARCAUSE_ADAPT_ADAPT_H

#include <optional>
#include <vector>

#include "adapt/outliers.h"
#include "adapt/sample.h"
#include "adapt/volatility.h"

namespace varcause {

// What may change. Seasons and a trend are the sample's candidates.
struct AdaptPlan {
  uvec lags;  // empty to choose the order
  uword max_order;
  uword farthest_order;         // to which the search may extend itself
  double rows_per_coefficient;  // that the largest order tried must leave
  bool shifts;
  bool outliers;
  bool volatility;
};

struct Adaptation {
  Changes changes;
  uvec lags;
  vec lag_log_p;  // of each lag that was tried
  std::vector<Outlier> outliers;
  Volatility volatility;
  bool too_short = false;  // whether the rows were too few to check outliers and volatility
  bool converged = false;  // whether the last two passes agreed
};

// Empty if not even the unchanged model can be fitted.
std::optional<Adaptation> adapt_model(const Sample& sample, const AdaptPlan& plan);

// Once the faults are modelled, for otherwise a trend would pass for a unit root.
double largest_root(const Sample& sample, const Adaptation& adapted);

}  // namespace varcause

#endif
