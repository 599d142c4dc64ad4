#include "var/windows.h"

#include <algorithm>
#include <vector>

#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "var/fit.h"

namespace varcause {
namespace {

// Neighbouring windows share a core of rows. Each one's cross-product is the core's, plus a sum
// that grows backwards and one that grows forwards. Nothing is subtracted, so an outlier leaves no
// trace once it has passed, and a window's digits do not depend on which thread had its neighbours.
class WindowGrams {
 public:
  WindowGrams(const VarData& data, const Windows& windows)
      : data_(data), windows_(windows), size_(data.n_regressors() + data.n_series()) {
    const uword most = std::clamp<uword>(4000000 / (size_ * size_), 1, 32);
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
  VarData window = stretch(data, first, last);
  window.free = data.free;
  window.recursion = data.recursion;
  window.long_run = data.long_run;
  return window;
}

// The (B + 1) * share-th of B values, as in R's quantile(type = 6).
double percentile(const vec& sorted, double share) {
  const double place = std::clamp<double>((sorted.n_elem + 1) * share, 1, sorted.n_elem) - 1;
  const auto below = static_cast<uword>(place);
  const uword above = std::min(below + 1, sorted.n_elem - 1);
  return sorted[below] + (place - below) * (sorted[above] - sorted[below]);
}

// Statistics x (lower, upper, mean).
mat bootstrap_window(const VarData& window, WindowBands bands, Scheme scheme, Stream& stream,
                     uword width, const WindowStatistic& statistic) {
  const VarSampler sampler(window, fitted_process(window, window.free), scheme);
  VarData sample = window;
  mat draws(bands.replicates, width);
  vec draw(width);
  uword kept = 0;
  for (uword replicate = 0; replicate < bands.replicates; ++replicate) {
    checkpoint();
    sampler.draw(stream, sample);
    try {
      Moments moments(sample, kReplicatePivot);
      statistic({sample, moments, fit_var(sample, moments, sample.free).model, true}, draw);
      if (draw.is_finite()) draws.row(kept++) = draw.t();
    } catch (const NumericError&) {
      // As in any bootstrap, a few replicates may fail.
    }
  }
  if (2 * kept < bands.replicates) throw NumericError("Most of its bootstrap replicates failed.");
  mat limits(width, 3);
  for (uword i = 0; i < width; ++i) {
    const vec sorted = arma::sort(draws.col(i).head(kept));
    limits(i, 0) = percentile(sorted, (1 - bands.level) / 2);
    limits(i, 1) = percentile(sorted, (1 + bands.level) / 2);
    limits(i, 2) = arma::mean(sorted);
  }
  return limits;
}

}  // namespace

Draws over_windows(const VarData& data, const Windows& windows, WindowBands bands,
                   const Resampling& resampling, uword width, const WindowStatistic& statistic) {
  const WindowGrams prototype(data, windows);
  const auto analyse = [&, own = statistic, grams = prototype](uword index, Stream& stream,
                                                               vec& out) mutable {
    const VarData window = cut_window(data, windows.first[index], windows.last[index]);
    Moments moments(window, grams.of(index));
    vec estimate(out.memptr(), width, false, true);
    own({window, moments, fit_part(window, moments), false}, estimate);
    if (bands.replicates == 0) return;
    out.tail(3 * width) =
        arma::vectorise(bootstrap_window(window, bands, resampling.scheme, stream, width, own));
  };
  // Replicates outweigh the cross-products, and are shared out more evenly one window at a time.
  const bool banded = bands.replicates > 0;
  return run_tasks(resampling.job, banded ? 4 * width : width, analyse,
                   banded ? 1 : prototype.group());
}

}  // namespace varcause
