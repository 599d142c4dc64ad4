#include "adapt/verdicts.h"

#include <algorithm>

namespace varcause {
namespace {

// A value that stands out is replaced on this much evidence from the later rows, in twice the log
// odds, and otherwise left out. More costs rows; less overwrites real shocks.
constexpr double kClearFault = 3;
// More episodes than this are the nature of the data, as floods are, and keep their weight.
constexpr int kMostEpisodes = 5;
// A correction is slight beside one of which it is this share. A larger share overwrites rebounds.
constexpr double kSlightShare = 0.15;

// Among many series, lone faults often fall into the same rows by chance. So does a slight
// correction next to a large one.
bool is_episode(const mat& errors, bool sparse) {
  const mat sizes = arma::abs(errors);
  const arma::umat replaced =
      sizes > arma::repmat(kSlightShare * arma::max(sizes, 1), 1, sizes.n_cols);
  const uword widespread = std::max<uword>(2, replaced.n_rows / 4);
  return arma::sum(replaced, 0).max() >= widespread ||
         (!sparse && arma::sum(replaced, 1).max() > 1);
}

}  // namespace

void leave_out(const Outlier& episode, Changes& changes) {
  changes.omitted.subvec(episode.first, episode.last).ones();
  if (episode.last + 1 < changes.cuts.n_elem) changes.cuts[episode.last + 1] = 1;
}

void keep_real_shocks(const Sample& sample, std::vector<Outlier>& found, Changes& changes) {
  const auto several = [&](const Outlier& outlier) {
    const arma::span rows(outlier.first, outlier.last);
    return outlier.kind == Outlier::kAdditive &&
           is_episode(changes.series.cols(rows) - sample.series.cols(rows), sample.sparse);
  };
  const bool recurring = std::count_if(found.begin(), found.end(), several) > kMostEpisodes;
  std::vector<Outlier> kept;
  for (Outlier outlier : found) {
    if (outlier.kind != Outlier::kAdditive) {
      kept.push_back(outlier);
      continue;
    }
    const arma::span rows(outlier.first, outlier.last);
    const bool stands_out = outlier.stands_out && !several(outlier);
    if (several(outlier) && !recurring) {
      outlier.kind = Outlier::kEpisode;
      leave_out(outlier, changes);
    } else if (!stands_out || outlier.evidence < kClearFault) {
      outlier.kind = Outlier::kUndecided;
      changes.omitted(rows).zeros();
      if (stands_out) leave_out(outlier, changes);
    }
    if (outlier.kind != Outlier::kAdditive) changes.series.cols(rows) = sample.series.cols(rows);
    if (outlier.kind != Outlier::kUndecided || stands_out) kept.push_back(outlier);
  }
  found = std::move(kept);
}

}  // namespace varcause
