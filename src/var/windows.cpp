#include "var/windows.h"

#include "numeric/dense.h"
#include "var/fit.h"

namespace varcause {

Draws over_windows(const VarData& data, const Windows& windows, const Job& job, uword width,
                   const WindowStatistic& statistic) {
  return run_tasks(job, width, [&](uword index, Stream&, vec& out) {
    const uvec rows = data.rows.subvec(windows.first[index], windows.last[index]);
    const uword start = rows.front() - data.lags.back();
    const uvec span = index_range(start, rows.back() - start + 1);
    VarData window{data.series.cols(span), pick_columns(data.exogenous, span), rows - start,
                   data.lags, data.free};
    if (!data.volatility.is_empty()) window.volatility = data.volatility(span);
    window.recursion = data.recursion;
    window.long_run = data.long_run;
    statistic(window, fit_part(window), out);
  });
}

}  // namespace varcause
