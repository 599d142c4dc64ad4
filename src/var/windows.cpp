#include "var/windows.h"

#include <algorithm>
#include <vector>

#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "var/fit.h"

namespace varcause {
namespace {

// Limits on a group of windows: the entries of its cross-products, and its windows. Larger groups
// take memory in every thread; smaller ones sum the shared rows more often.
constexpr int kMostGroupEntries = 4000000;
constexpr uword kMostGroupWindows = 32;
// A window fails if one in this many of its draws do. A larger value loses more windows; a smaller
// one rests intervals on the few replicates that are left.
constexpr int kDrawsPerFailure = 2;

// Neighbouring windows share a core of rows. Each one's cross-product is the core's, plus a sum
// that grows backwards and one that grows forwards. Nothing is subtracted, so an outlier leaves no
// trace once it has passed, and a window's digits do not depend on which thread had its neighbours.
class WindowGrams {
 public:
  WindowGrams(const VarData& data, const Windows& windows)
      : data_(data), windows_(windows), size_(data.n_regressors() + data.n_series()) {
    const uword most = std::clamp<uword>(kMostGroupEntries / (size_ * size_), 1, kMostGroupWindows);
    for (group_ = most; group_ > 1 && !groups_overlap();) group_ /= 2;
  }

  uword group() const { return group_; }

  const mat& of(uword index) {
    const uword start = index - index % group_;
    if (grams_.empty() || start != start_) compute(start);
    return grams_[index - start];
  }

 private:
  uword final_of(uword start) const { return std::min(start + group_, windows_.first.n_elem) - 1; }

  bool groups_overlap() const {
    for (uword start = 0; start < windows_.first.n_elem; start += group_) {
      if (windows_.first[final_of(start)] > windows_.last[start]) return false;
    }
    return true;
  }

  void compute(uword start) {
    const uvec& first = windows_.first;
    const uvec& last = windows_.last;
    const uword final = final_of(start);
    grams_.resize(final - start + 1);
    mat sum(size_, size_, arma::fill::zeros);
    for (uword i = final + 1; i-- > start;) {
      add_rows(data_, first[i], (i == final ? last[start] + 1 : first[i + 1]) - first[i], sum);
      grams_[i - start] = sum;
    }
    sum.zeros();
    for (uword i = start; i <= final; ++i) {
      if (i > start) add_rows(data_, last[i - 1] + 1, last[i] - last[i - 1], sum);
      mirror_lower(grams_[i - start] += sum);
    }
    start_ = start;
  }

  const VarData& data_;
  const Windows& windows_;
  uword size_;
  uword group_ = 1;
  uword start_ = 0;
  std::vector<mat> grams_;
};

VarData cut_window(const VarData& data, uword first, uword last) {
  VarData window = subsample(data, first, last);
  window.free = data.free;
  window.recursion = data.recursion;
  window.long_run = data.long_run;
  return window;
}

// Stands for the number of a replicate that failed, since a task may not return NaN.
constexpr double kFailed = -1;

// Fills the columns of `draws` after the first.
void bootstrap_window(const VarData& window, const Scheme& scheme, Stream& stream,
                      const WindowStatistic& statistic, mat& draws) {
  const VarSampler sampler(window, fitted_process(window, window.free), scheme);
  const uword width = draws.n_rows - 1;
  VarData sample = window;
  vec draw(width);
  uword failed = 0;
  for (uword replicate = 1; replicate < draws.n_cols; ++replicate) {
    checkpoint();
    sampler.draw(stream, sample);
    try {
      Moments moments(sample, kReplicatePivot);
      statistic({sample, moments, fit_var(sample, moments, sample.free).model, true}, draw);
      if (!draw.is_finite()) throw NumericError("Its result was not a finite number.");
      draws.col(replicate).head(width) = draw;
      draws(width, replicate) = replicate;
    } catch (const NumericError&) {
      draws(width, replicate) = kFailed;
      ++failed;
    }
  }
  if (kDrawsPerFailure * failed >= draws.n_cols)
    throw NumericError("Most of its bootstrap replicates failed.");
}

}  // namespace

Draws over_windows(const VarData& data, const Windows& windows, uword replicates,
                   const Resampling& resampling, uword width, const WindowStatistic& statistic) {
  const WindowGrams prototype(data, windows);
  const auto analyse = [&, own = statistic, grams = prototype](uword index, Stream& stream,
                                                               vec& out) mutable {
    const VarData window = cut_window(data, windows.first[index], windows.last[index]);
    Moments moments(window, grams.of(index));
    vec estimate(out.memptr(), width, false, true);
    own({window, moments, fit_part(window, moments), false}, estimate);
    mat draws(out.memptr(), width + 1, replicates + 1, false, true);
    if (replicates > 0) bootstrap_window(window, resampling.scheme, stream, own, draws);
  };
  // Replicates outweigh the cross-products, and are shared out more evenly one window at a time.
  Draws draws = run_tasks(resampling.job, (width + 1) * (replicates + 1), analyse,
                          replicates > 0 ? 1 : prototype.group());
  draws.values.reshape(width + 1, (replicates + 1) * resampling.job.count);
  draws.values.cols(arma::find(draws.values.row(width) == kFailed)).fill(arma::datum::nan);
  return draws;
}

}  // namespace varcause
