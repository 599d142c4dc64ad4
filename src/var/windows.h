// A statistic over windows of a sample, with bands from a bootstrap of each window.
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

struct WindowBands {
  uword replicates;  // per window; 0 for no bands
  double level;
};

// Each draw is the statistic, and with bands also its replicates' lower percentiles, upper
// percentiles and means. A window in which the regression is singular counts as a failed task.
Draws over_windows(const VarData& data, const Windows& windows, WindowBands bands,
                   const Resampling& resampling, uword width, const WindowStatistic& statistic);

}  // namespace varcause

#endif
