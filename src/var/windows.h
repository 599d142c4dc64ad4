// A statistic over windows of a sample, and over a bootstrap of each window.
#ifndef VARCAUSE_VAR_WINDOWS_H
#define VARCAUSE_VAR_WINDOWS_H

#include <functional>

#include "var/bootstrap.h"
#include "var/moments.h"

namespace varcause {

// Window i explains data.rows[first[i]] to data.rows[last[i]]. Both never decrease.
struct Windows {
  uvec first;
  uvec last;
};

// A window, or one of its bootstrap samples.
struct FittedWindow {
  const VarData& data;
  Moments& moments;
  const VarModel& model;
  bool is_replicate;
};

// Each thread has its own copy, which sees a window and then that window's replicates.
using WindowStatistic = std::function<void(const FittedWindow& window, vec& out)>;

// Each window gives a draw for its estimate, and then one for each of its `replicates`. A draw is
// the statistic, then the replicate's number, which is 0 for the estimate. All draws of a window in
// which the regression is singular fail.
Draws over_windows(const VarData& data, const Windows& windows, uword replicates,
                   const Resampling& resampling, uword width, const WindowStatistic& statistic);

}  // namespace varcause

#endif
