#include "adapt/extremes.h"

#include <optional>

#include "numeric/dense.h"
#include "numeric/statistics.h"
#include "var/fit.h"

namespace varcause {
namespace {

// An episode's largest move is this many times any other. A larger factor lets it distort the other
// checks; a smaller one takes the largest of many floods for one.
constexpr double kDominance = 3;
// It begins at most so many rows before that move and ends so many after, within the share of the
// rows. A wider window joins unrelated events; a narrower one takes the aftermath for a rival.
constexpr uword kRowsBeforePeak = 2;
constexpr uword kRowsAfterPeak = 12;
constexpr double kLargestWindowShare = 0.1;
// A series' usual move is this quantile of its moves. A higher one is moved by a shorter episode; a
// lower one is zero in more series that mostly stand still.
constexpr double kUsualMoveQuantile = 0.8;
// It lasts until a move is below this quantile of all. A higher one leaves its aftermath in; a
// lower one draws in sound rows.
constexpr double kOrdinaryQuantile = 0.95;
// The model that judges an episode has at most these lags, and these rows for each coefficient.
// Fewer lags take a delayed effect for a contradiction; fewer rows make every forecast vague.
constexpr uword kJudgingOrder = 4;
constexpr double kJudgingRows = 4;
// Below this many rows nothing can be called unusual.
constexpr uword kFewestRowsToCompare = 30;
// From this many series on, a quarter of them is more than one.
constexpr uword kFewestForWidespread = 5;

// Each series in units of its usual size in the columns `usual`.
mat in_usual_sizes(mat moves, const uvec& usual) {
  for (uword i = 0; i < moves.n_rows; ++i) {
    const double scale = order_statistic(arma::abs(moves(uvec{i}, usual)).t(), kUsualMoveQuantile);
    moves.row(i) *= scale > 0 ? 1 / scale : 0;
  }
  return moves;
}

// By column, the size that a quarter of the series reach. One series alone thus counts only in a
// small system.
vec widespread_sizes(const mat& moves) {
  return arma::sort(arma::abs(moves), "descend").eval().row((moves.n_rows - 1) / 4).t();
}

// By time; zero where a row has no predecessor.
mat scaled_moves(const Sample& sample) {
  const uvec rows = arma::find(sample.depth);
  mat moves(arma::size(sample.series), arma::fill::zeros);
  moves.cols(rows) = sample.series.cols(rows) - sample.series.cols(rows - 1);
  return in_usual_sizes(std::move(moves), rows);
}

// Whether the large moves are those of one series, there and back at once. That is one odd value,
// which the check for outliers can judge.
bool is_lone_spike(const mat& moves) {
  const double limit = arma::abs(moves).max() / kDominance;
  const uvec large = arma::find(arma::abs(moves) > limit);
  return large.n_elem == 2 && large[1] == large[0] + moves.n_rows &&
         std::abs(arma::accu(moves(large))) < limit;
}

Sample without_rows(Sample sample, uword first, uword last) {
  for (uword t = first; t < sample.depth.n_elem; ++t)
    sample.depth[t] = t <= last ? 0 : std::min(sample.depth[t], t - last - 1);
  return sample;
}

// Each row's forecast error, less what the doubt about the coefficients explains at its lags.
mat studentised_errors(const VarData& all, const VarData& rest) {
  mat errors = var_residuals(all, fit_part(rest));
  if (rest.sparse) return errors;
  const uword k = rest.n_regressors();
  const mat inverse_root = invert_lower(Moments(rest, kReplicatePivot).root(index_range(0, k)));
  const mat regressors = stack_variables(all, 0, all.rows.n_elem).head_rows(k);
  errors.each_row() /= arma::sqrt(1 + arma::sum(arma::square(times(inverse_root, regressors)), 0));
  return errors;
}

// Whether two of the rows surprise the model of the others more than any of those does.
bool contradicts_model(const Sample& sample, uword first, uword last) {
  const double width = sample.sparse ? 1 : sample.series.n_rows;
  const double carried = (arma::accu(sample.depth > 0) / kJudgingRows - sample.exogenous.n_rows);
  const uvec lags = index_range(1, std::clamp<double>(carried / width, 1, kJudgingOrder));
  const VarData all = assemble(sample, no_changes(sample), lags);
  const VarData rest = assemble(without_rows(sample, first, last), no_changes(sample), lags);
  if (rest.n_free_rows() < rest.exogenous.n_rows + width * (lags.n_elem + 2)) return false;
  const uvec within = arma::find(all.rows >= first && all.rows <= last);
  const uvec outside = arma::find(all.rows < first || all.rows > last + lags.back());
  const vec sizes = widespread_sizes(in_usual_sizes(studentised_errors(all, rest), outside));
  return arma::accu(sizes(within) > sizes(outside).max()) >= 2;
}

std::optional<Outlier> dominant_episode(const Sample& sample) {
  if (arma::accu(sample.depth > 0) < kFewestRowsToCompare) return std::nullopt;
  const mat moves = scaled_moves(sample);
  const vec sizes = widespread_sizes(moves);
  const uword peak = sizes.index_max();
  const uword after = std::min<uword>(kRowsAfterPeak, kLargestWindowShare * sizes.n_elem);
  const uword from = peak - std::min(peak, kRowsBeforePeak);
  const uword to = std::min(peak + after, sizes.n_elem - 1);
  vec others = sizes;
  others.subvec(from, to).zeros();
  if (!(others.max() > 0 && sizes[peak] > kDominance * others.max())) return std::nullopt;

  const uvec moving = arma::find(sizes > others.max());
  if (is_lone_spike(moves.cols(from, to))) return std::nullopt;
  const double ordinary = order_statistic(sizes, kOrdinaryQuantile);
  uword end = moving.back() + 1;
  while (end <= to && sizes[end] > ordinary) ++end;
  // The last large move leads back to ordinary values, unless the sample ends there.
  const uword last = end == sizes.n_elem ? end - 1 : end - 2;
  const Outlier episode{Outlier::kEpisode, moving.front(), last,
                        sizes[peak] * std::sqrt(chi_square_critical(1 - kUsualMoveQuantile, 1))};
  // No later row can show that a collapse in the last one is passed on.
  if (episode.first + 1 == sizes.n_elem && moves.n_rows >= kFewestForWidespread) return episode;
  if (episode.last <= episode.first) return std::nullopt;
  try {
    if (contradicts_model(sample, episode.first, end - 1)) return episode;
  } catch (const NumericError&) {
    // The other rows are singular without these, which are then the data's whole content.
  }
  return std::nullopt;
}

}  // namespace

std::vector<Outlier> remove_dominant_episodes(Sample& sample) {
  std::vector<Outlier> found;
  while (const std::optional<Outlier> episode = dominant_episode(sample)) {
    sample = without_rows(std::move(sample), episode->first, episode->last);
    found.push_back(*episode);
  }
  return found;
}

}  // namespace varcause
