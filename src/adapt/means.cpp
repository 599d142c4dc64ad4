#include "adapt/means.h"

#include <algorithm>
#include <utility>

#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "numeric/statistics.h"

namespace varcause {
namespace {

// A mean needs this many rows on each side of a shift. Shorter spells are outliers. A larger value
// misses shifts near the ends; a smaller one takes runs of outliers for shifts.
constexpr uword kShortestSpell = 5;
// A larger value leaves more short samples unchecked; a smaller one strains the chi-squared law.
constexpr double kFewestDf = 10;
// The own lags grow with the cube root of the rows over the first, up to the longest segment over
// the second, and up to the third. Fewer lags leave memory that passes for a term; more imitate it.
constexpr int kOwnLagRowScale = 20;
constexpr int kSegmentRowsPerLag = 4;
constexpr double kMostOwnLags = 5.0;
// Rows times (1 - persistence) that least squares gives a random walk, and what each slow term
// adds. Larger values miss terms in persistent series; smaller ones find them in random walks.
constexpr int kUnitRootBias = 5;
constexpr double kUnitRootBiasPerTerm = 4.0;
// A series may be a random walk if it keeps less than this share of its evidence. A larger share
// tries more spurious terms; a smaller one misses terms that mask each other.
constexpr double kUnitRootDiscount = 0.5;
// The level at which a group of a candidate's terms comes in. A higher one spends rows on needless
// terms; a lower one leaves part of the pattern in.
constexpr double kGroupLevel = 0.25;
// A jump counts for at most this many times the new intercept's gain. More takes large shocks for
// shifts; less misses shifts in persistent series.
constexpr int kMostJumpRatio = 2;
// A shift's degrees of freedom per series in the joint test, between the intercept's 1 and the 2
// with a whole jump. More costs power; fewer give false shifts.
constexpr double kJointShiftDf = 1.5;

// Enough lags for a series' memory, and too few to imitate the terms that are looked for.
uvec own_lags(const Sample& sample) {
  const double rows = arma::accu(sample.depth > 0);
  const double longest_segment = sample.depth.max();
  const double count = std::min(
      {1 + std::cbrt(rows / kOwnLagRowScale), longest_segment / kSegmentRowsPerLag, kMostOwnLags});
  return index_range(1, static_cast<uword>(std::max(count, 1.0)));
}

// Sums over the rows at one position, or at all later ones, of a dummy's products with itself, the
// basis and the residual.
struct DummySums {
  std::vector<double> products;
  double length = 0;
  double rows = 0;
  double residual_squares = 0;

  void add_row(const mat& terms, const mat& own, uword row, double weight) {
    for (uword i = 0; i < terms.n_rows; ++i) products[i] += weight * terms.at(i, row);
    for (uword i = 0; i < own.n_rows; ++i) products[terms.n_rows + i] += weight * own.at(i, row);
    length += weight * weight;
    rows += 1;
    residual_squares += std::pow(own.at(own.n_rows - 1, row), 2);
  }

  void take_from(DummySums& other) {
    for (uword i = 0; i < products.size(); ++i) products[i] += std::exchange(other.products[i], 0);
    length += std::exchange(other.length, 0);
    rows += std::exchange(other.rows, 0);
    residual_squares += std::exchange(other.residual_squares, 0);
  }
};

// Of the first `count` elements.
template <typename Left, typename Right>
double inner(const Left& left, const Right& right, uword count) {
  double sum = 0;
  for (uword i = 0; i < count; ++i) sum += left[i] * right[i];
  return sum;
}

}  // namespace

MeanChecks::MeanChecks(const Sample& sample, const Changes& changes)
    : sample_(sample), data_(assemble(sample, changes, own_lags(sample))) {
  df_ = 1.0 * n_rows() - n_terms() - data_.lags.n_elem;
  if (df_ < kFewestDf) return;
  for (const MeanTerm& term : changes.terms) {
    if (term.is_shift()) shifts_ = arma::join_cols(shifts_, uvec{term.extent});
    slow_terms_ += term.is_shift() || sample.candidates[term.candidate].slow ? 1 : 0;
  }
  const mat terms = weighted_columns(data_, data_.exogenous);
  term_basis_ = row_basis(terms);
  for (uword series = 0; series < data_.n_series(); ++series) add_autoregression(series);
  mat residuals(fits_.size(), n_rows());
  for (uword i = 0; i < fits_.size(); ++i) residuals.row(i) = fits_[i].basis.tail_rows(1);
  if (!fits_.empty())
    redundancy_ = arma::accu(arma::square(times_transposed(residuals, residuals))) / fits_.size();
}

// Correlated series repeat each other's evidence, so their sum has fewer degrees of freedom.
// Series that drive each other repeat more than their residuals show, and this is a second chance
// after the tests of each series, so the p-value is raised.
double MeanChecks::joint_log_p(double total_gain, double df_each) const {
  // A larger factor misses faint common terms; a smaller one adds false ones.
  constexpr double kMargin = 4;
  const double df = std::ceil(df_each * fits_.size() / redundancy_);
  return std::min(0.0, std::log(kMargin) +
                           log_chi_square_tail(total_gain / redundancy_, static_cast<uword>(df)));
}

void MeanChecks::add_autoregression(uword series) {
  checkpoint();
  const uword q = data_.lags.n_elem;
  mat variables(q + 1, n_rows(), arma::fill::none);
  for (uword row = 0; row < n_rows(); ++row) {
    const uword t = data_.rows[row];
    const double weight = 1 / data_.volatility_at(t);
    for (uword i = 0; i < q; ++i)
      variables.at(i, row) = weight * data_.series.at(series, t - i - 1);
    variables.at(q, row) = weight * data_.series.at(series, t);
  }
  variables = net_of(std::move(variables), term_basis_);
  mat root = times_transposed(variables, variables);
  if (!cholesky_in_place(root.memptr(), q + 1, 1e-10)) return;
  const mat inverse = invert_lower(root);
  const vec lag_sums = arma::sum(inverse.submat(0, 0, q - 1, q - 1), 1);
  const double persistence = inner(lag_sums, root.row(q), q);
  fits_.push_back({series, times(inverse, variables), persistence, lag_sums * root(q, q)});
}

// A random walk shows trends and shifts that are not there. Evidence counts only as far as the
// series, with the new term, returns to its mean faster than least squares makes a random walk seem
// to. Every slow term adds to that bias.
double MeanChecks::unit_root_discount(double persistence, uword new_terms) const {
  if (assumes_stationary_) return 1;
  const double bias = kUnitRootBias + kUnitRootBiasPerTerm * (slow_terms_ + new_terms);
  const double reversion = n_rows() * (1 - persistence);
  return reversion > bias ? 1 - bias / reversion : 0;
}

bool MeanChecks::may_have_unit_root() const {
  return std::any_of(fits_.begin(), fits_.end(), [this](const Autoregression& own) {
    return unit_root_discount(own.persistence, 1) < kUnitRootDiscount;
  });
}

MeanTerm MeanChecks::candidate(uword index, uword most_terms) const {
  const CandidateTerm& candidate = sample_.candidates[index];
  MeanTerm term{index, 0, vec(data_.n_series(), arma::fill::zeros)};
  const uvec ends = candidate.ends(arma::find(candidate.ends <= most_terms));
  if (fits_.empty() || ends.is_empty()) return term;
  const mat terms = weighted_columns(data_, candidate.terms.head_rows(ends.back()));
  const double size = arma::accu(arma::square(terms)) / terms.n_rows;
  const mat basis =
      orthonormal_rows(net_of(terms, term_basis_), vec(terms.n_rows, arma::fill::value(size)));
  const uvec counts = arma::cumsum(arma::any(basis, 1));
  const uword q = data_.lags.n_elem;
  const double log_searches = std::log(data_.n_series() * ends.n_elem);
  double total_gain = 0;
  for (const Autoregression& own : fits_) {
    checkpoint();
    const mat overlap = times_transposed(own.basis, basis);
    for (const uword end : ends) {
      const mat part = overlap.head_cols(end);
      mat root = arma::eye(q + 1, q + 1) - times_transposed(part, part);
      const uword count = counts[end - 1];
      if (count == 0 || !cholesky_in_place(root.memptr(), q + 1, 1e-8)) continue;
      const double bartlett_rows = df_ - count / 2.0 - 1;
      double gain = -bartlett_rows * 2 * std::log(root(q, q));
      if (candidate.slow) {
        const vec slopes =
            times(root.submat(q, 0, q, q - 1), invert_lower(root.submat(0, 0, q - 1, q - 1))).t();
        gain *= unit_root_discount(own.persistence + inner(own.sensitivity, slopes, q), count);
      }
      if (end == ends.back()) total_gain += gain;
      const double log_p = log_chi_square_tail(gain, count) + log_searches;
      if (log_p >= term.log_p[own.series]) continue;
      term.log_p[own.series] = log_p;
      if (log_p < std::log(kGroupLevel))
        term.extent = std::max(term.extent, candidate.whole ? ends.back() : end);
    }
  }
  if (ends.n_elem == 1 && counts.back() > 0) {
    term.joint_log_p = joint_log_p(total_gain, counts.back());
    term.extent = ends.back();
  }
  return term;
}

// 1 at each position with enough rows between it and the ends or the nearest shifts.
uvec MeanChecks::open_positions() const {
  uvec seen(sample_.position.max() + 1, arma::fill::zeros);
  seen(sample_.position(data_.rows)).ones();
  const uvec before = arma::cumsum(seen) - seen;
  const uvec edges = arma::join_cols(uvec{0, arma::accu(seen)}, before(shifts_));
  for (uword position = 0; position < seen.n_elem; ++position) {
    for (const uword edge : edges) {
      if (std::max(edge, before[position]) - std::min(edge, before[position]) < kShortestSpell)
        seen[position] = 0;
    }
  }
  return seen;
}

// The likelihood ratio of a shift at each position, from running sums. A shift is a jump at its
// date and a new intercept after it. The jump dates it, but counts for at most twice what the
// intercept does, or any large shock would pass for a shift.
vec MeanChecks::shift_gains(const Autoregression& own, const uvec& open, const uvec& order,
                            vec& misfit) const {
  const uword k = n_terms() + own.basis.n_rows - 1;
  const vec sensitivity = arma::join_cols(vec(n_terms(), arma::fill::zeros), own.sensitivity);
  vec gains(open.n_elem, arma::fill::zeros);
  DummySums later{std::vector<double>(k + 1)};
  DummySums now = later;
  for (uword i = order.n_elem; i-- > 0;) {
    const uword t = data_.rows[order[i]];
    now.add_row(term_basis_, own.basis, order[i], 1 / data_.volatility_at(t));
    const uword position = sample_.position[t];
    if (i > 0 && sample_.position[data_.rows[order[i - 1]]] == position) continue;

    const double jump_length = now.length - inner(now.products, now.products, k);
    if (open[position] != 0 && jump_length > 1e-6 * now.length) {
      const double overlap = -inner(now.products, later.products, k);
      const double full_length = later.length - inner(later.products, later.products, k);
      const double step_length = full_length - overlap * overlap / jump_length;
      const double step =
          (later.products[k] - overlap * now.products[k] / jump_length) / step_length;
      const double jump = (now.products[k] - overlap * step) / jump_length;
      const double step_gain = step * step * step_length;
      const double jump_gain = now.products[k] * now.products[k] / jump_length;
      const double left = 1 - step_gain - jump_gain;
      if (step_length > 1e-6 * later.length && left > 1e-8) {
        misfit[position] += std::log(left);
        // The shorter spell's variance matters most, and the weights may not fit this series.
        const double share = later.rows / n_rows();
        const double after = (later.residual_squares - step_gain * (1 - share)) / left / share;
        const double before = (1 - share * after) / (1 - share);
        const double spread = std::max(1.0, (1 - share) * after + share * before);
        const double counted =
            step_gain + (jump * step > 0 ? std::min(jump_gain, kMostJumpRatio * step_gain) : 0);
        const double persistence = own.persistence - step * inner(sensitivity, later.products, k) -
                                   jump * inner(sensitivity, now.products, k);
        const double likelihood_ratio = (df_ - 2) * std::log1p(counted / left);
        gains[position] = likelihood_ratio / spread * unit_root_discount(persistence, 1);
      }
    }
    later.take_from(now);
  }
  return gains;
}

MeanTerm MeanChecks::best_shift() const {
  // Gains below this are noise, which many series would otherwise add up. A larger value misses a
  // faint shift that they share; a smaller one lets noise choose the date.
  constexpr double kNoise = 6;
  MeanTerm term{MeanTerm::kShift, 0, vec(data_.n_series(), arma::fill::zeros)};
  if (fits_.empty()) return term;
  const uvec open = open_positions();
  const uvec order = arma::stable_sort_index(sample_.position(data_.rows));
  vec misfit(open.n_elem, arma::fill::zeros);
  mat gains(open.n_elem, data_.n_series(), arma::fill::zeros);
  for (const Autoregression& own : fits_) {
    checkpoint();
    gains.col(own.series) = shift_gains(own, open, order, misfit);
  }
  const vec pooled = arma::sum(arma::clamp(gains - kNoise, 0, arma::datum::inf), 1);
  if (!(pooled.max() > 0)) return term;
  const uword strongest = pooled.index_max();
  const uword first = strongest - std::min(strongest, data_.lags.back());
  const uword last = std::min(strongest + data_.lags.back(), misfit.n_elem - 1);
  term.extent = first + misfit.subvec(first, last).index_min();
  const double log_span = 2 * std::log(2 + 1.0 * arma::accu(open) / kShortestSpell);
  for (uword series = 0; series < gains.n_cols; ++series) {
    // The tail of a largest statistic over dates (DeLong 1981). The jump adds a degree of freedom.
    const double gain = gains(strongest, series);
    const double searches = data_.n_series() * (1 + gain * log_span / 2);
    term.log_p[series] = std::min(0.0, log_chi_square_tail(gain, 2) + std::log(searches));
  }
  const double total = arma::accu(gains.row(strongest));
  const double joint_searches = 1 + total / redundancy_ * log_span / 2;
  term.joint_log_p = std::min(0.0, joint_log_p(total, kJointShiftDf) + std::log(joint_searches));
  return term;
}

double pooled_evidence(const MeanTerm& term) {
  return term.extent > 0 ? std::max(-arma::accu(term.log_p), -term.joint_log_p) : 0;
}

}  // namespace varcause
