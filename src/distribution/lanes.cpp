#include "distribution/lanes.h"

#include "numeric/interrupt.h"
#include "var/moments.h"

namespace varcause {
namespace {

// Rows stacked and shocks followed at a time: few enough for the first-level cache. Fewer would
// mean more calls of the kernel.
constexpr uword kChunk = 14;
constexpr uword kShocks = 3;
// Likewise for rows that are read in place.
constexpr uword kWindowChunk = 40;
// The response history holds this many times p steps. More take cache; fewer slide it back more
// often.
constexpr uword kHistoryLags = 4;
// The largest companion matrix, regression and sample that go by lanes. Each is held once per lane,
// so larger limits outgrow the cache; smaller ones leave small systems on the slower path.
constexpr int kMostLaneStates = 36;
constexpr int kMostLaneRegressors = 64;
constexpr int kMostLaneValues = 40000;
// More squarings hold up all lanes for one; fewer send more replicates to the general path.
constexpr int kMostLaneSquarings = 8;
// Steps between checks for responses that have died out. More sum needless steps; fewer check more.
constexpr int kStepsPerCheck = 16;

}  // namespace

bool LaneBatch::applies(const VarData& data, const Shocks& shocks, const Horizon& horizon) {
  const bool small = data.n_series() * data.lags.back() <= kMostLaneStates &&
                     data.n_regressors() <= kMostLaneRegressors &&
                     data.series.n_elem + data.exogenous.n_elem <= kMostLaneValues;
  return small && !data.is_panel() && data.free.is_empty() && !data.is_shrunk() &&
         shocks.kind == Shocks::Kind::kCholesky && shocks.ancestors.is_empty() &&
         shocks.rotation.is_empty() && data.recursion.order.is_empty() &&
         data.long_run.unit_roots == 0 && horizon.band.is_whole();
}

LaneBatch::LaneBatch(const VarData& data, const VarSampler& sampler, const mat& bias, uvec order,
                     uword steps)
    : data_(data),
      sampler_(sampler),
      bias_(bias),
      order_(std::move(order)),
      steps_(steps),
      lanes_(vector_lanes()),
      n_(data.n_series()),
      p_(data.lags.back()),
      k_(data.n_regressors()),
      by_windows_(data.volatility.is_empty() && data.lags.n_elem == p_ &&
                  data.rows.back() - data.rows.front() + 1 == data.rows.n_elem),
      generating_(n_, n_ * p_),
      series_(n_, data.series.n_cols),
      terms_(data.exogenous.n_rows, data.series.n_cols),
      chunk_(k_ + n_, kChunk),
      windows_(n_ * (p_ + 1), n_ * (p_ + 1) + data.exogenous.n_rows),
      gram_(k_ + n_, k_ + n_),
      inverse_diagonal_(k_ + n_, 1),
      dynamics_(n_, n_ * p_),
      power_(n_ * p_, n_ * p_),
      scratch_(n_ * p_, n_ * p_),
      history_(kShocks, n_ * kHistoryLags * p_),
      variances_(kShocks * n_, (n_ + kShocks - 1) / kShocks),
      totals_(1, 1),
      term_products_(term_products(data)) {}

void LaneBatch::run(std::uint64_t seed, uword first) {
  if (picks_.empty()) lay_out_constants();
  sound_.assign(lanes_, true);
  simulate(seed, first);
  if (by_windows_) {
    sum_windows();
    arrange_windows();
  } else {
    sum_rows();
  }
  factor();
  solve();
  remove_bias();
  prove_stable();
  variances_.clear();
  for (uword shock = 0; shock < n_; shock += kShocks) sum_responses(shock);
}

// What all replicates share: the process, the starting values and the terms.
void LaneBatch::lay_out_constants() {
  picks_.assign(lanes_, std::vector<ShockSampler::Pick>(data_.rows.n_elem));
  for (uword l = 0; l < data_.lags.n_elem; ++l)
    generating_.broadcast(sampler_.model().lag_matrix(l), std::size_t{n_} * n_,
                          (p_ - data_.lags[l]) * n_);
  series_.broadcast(data_.series.memptr(), data_.series.n_elem, 0);
  terms_.broadcast(data_.exogenous.memptr(), data_.exogenous.n_elem, 0);
}

void LaneBatch::simulate(std::uint64_t seed, uword first) {
  for (uword lane = 0; lane < lanes_; ++lane) {
    Stream stream(seed, first + lane);
    sampler_.shocks().draw(stream, picks_[lane]);
  }
  for (uword k = 0; k < data_.rows.n_elem; ++k) {
    const uword t = data_.rows[k];
    double* out = series_.at(0, t);
    for (uword lane = 0; lane < lanes_; ++lane)
      sampler_.write_input(picks_[lane][k], t, data_.volatility_at(t), out + lane, lanes_);
  }
  for (const uword t : data_.rows) {
    multiply_lanes(
        {n_, 1, n_ * p_, generating_.from(0, 0), series_.plain(0, t - p_), series_.at(0, t), n_},
        true);
  }
}

void LaneBatch::weigh_row(uword column, double weight) {
  std::fill_n(totals_.at(0, 0), lanes_, weight);
  multiply_lanes(
      {k_ + n_, 1, 1, chunk_.from(0, column), totals_.plain(0, 0), chunk_.at(0, column), k_ + n_},
      false);
}

// The current values go in the shocks' order, so the factor's last block is the impact matrix.
void LaneBatch::sum_rows() {
  const uword size = k_ + n_;
  for (uword first = 0; first < data_.rows.n_elem; first += kChunk) {
    const uword count = std::min(kChunk, data_.rows.n_elem - first);
    double* out = chunk_.at(0, 0);
    for (uword row = first; row < first + count; ++row) {
      const uword t = data_.rows[row];
      out = std::copy_n(terms_.at(0, t), data_.exogenous.n_rows * lanes_, out);
      for (const uword lag : data_.lags)
        out = std::copy_n(series_.at(0, t - lag), n_ * lanes_, out);
      const double* current = series_.at(0, t);
      for (const uword i : order_) out = std::copy_n(current + i * lanes_, lanes_, out);
      if (!data_.volatility.is_empty()) weigh_row(row - first, 1 / data_.volatility[t]);
    }
    for (uword j = 0; j < size; j += 3) {
      multiply_lanes({size - j, std::min<uword>(3, size - j), count, chunk_.from(j, 0),
                      chunk_.flipped(j, 0), gram_.at(j, j), size},
                     first > 0);
    }
  }
}

// Only the products with the current values are summed over the rows. Those with each earlier lag
// are the same one period before, so they differ by one row at each end. This fills the blocks on
// and above the diagonal.
void LaneBatch::sum_windows() {
  const uword width = n_ * (p_ + 1);
  const uword start = data_.rows.front();
  const uword end = data_.rows.back() + 1;
  for (uword t = start; t < end; t += kWindowChunk) {
    const uword count = std::min(kWindowChunk, end - t);
    const Columns windows = series_.from(0, t - p_);
    multiply_lanes(
        {width, n_, count, windows, series_.flipped(0, t), windows_.at(0, n_ * p_), width},
        t > start);
    multiply_lanes({width, data_.exogenous.n_rows, count, windows, terms_.flipped(0, t),
                    windows_.at(0, width), width},
                   t > start);
  }
  for (uword block = p_; block-- > 0;) {
    const uword height = n_ * (block + 1);
    for (uword j = n_ * block; j < height; ++j)
      std::copy_n(windows_.at(n_, j + n_), height * lanes_, windows_.at(0, j));
    for (const uword oldest : {start - p_, end - p_}) {
      multiply_lanes({height, n_, 1, series_.from(0, oldest), series_.flipped(0, oldest + block),
                      windows_.at(0, n_ * block), width},
                     true, oldest + p_ == start ? 1 : -1);
    }
  }
}

// Into the order that sum_rows() gives.
void LaneBatch::arrange_windows() {
  const uword terms = data_.exogenous.n_rows;
  std::vector<uword> places;
  for (uword c = 0; c < n_ * p_; ++c) places.push_back((p_ - 1 - c / n_) * n_ + c % n_);
  for (const uword series : order_) places.push_back(n_ * p_ + series);
  for (uword j = 0; j < k_ + n_; ++j) {
    const uword column = j < terms ? places.size() + j : places[j - terms];
    double* out = gram_.at(j, j);
    for (uword i = j; i < terms; ++i) out = std::fill_n(out, lanes_, term_products_.at(i, j));
    for (uword i = std::max(j, terms); i < k_ + n_; ++i) {
      const auto [first, second] = std::minmax(places[i - terms], column);
      out = std::copy_n(windows_.at(first, second), lanes_, out);
    }
  }
}

// Cholesky. A lane with a weak pivot is marked unsound and carries on with zeros.
void LaneBatch::factor() {
  const uword size = k_ + n_;
  for (uword j = 0; j < size; ++j) {
    double* column = gram_.at(j, j);
    double* inverse = inverse_diagonal_.at(j, 0);
    std::copy_n(column, lanes_, inverse);
    multiply_lanes({size - j, 1, j, gram_.from(j, 0), gram_.flipped(j, 0), column, size}, true, -1);
    for (uword lane = 0; lane < lanes_; ++lane) {
      if (!(column[lane] > kReplicatePivot * inverse[lane])) sound_[lane] = false;
      inverse[lane] = sound_[lane] ? 1 / std::sqrt(column[lane]) : 0;
    }
    multiply_lanes({size - j, 1, 1, gram_.from(j, j), inverse_diagonal_.plain(j, 0), column, size},
                   false);
  }
}

// Back-substitution, in place in the factor's last rows. Exogenous coefficients are not needed.
void LaneBatch::solve() {
  const uword size = k_ + n_;
  const uword terms = data_.exogenous.n_rows;
  for (uword j = k_; j-- > terms;) {
    double* column = gram_.at(k_, j);
    multiply_lanes({n_, 1, k_ - j - 1, gram_.from(k_, j + 1), gram_.plain(j + 1, j), column, size},
                   true, -1);
    multiply_lanes({n_, 1, 1, gram_.from(k_, j), inverse_diagonal_.plain(j, 0), column, size},
                   false);
    const uword place = (p_ - data_.lags[(j - terms) / n_]) * n_ + (j - terms) % n_;
    for (uword i = 0; i < n_; ++i)
      std::copy_n(column + i * lanes_, lanes_, dynamics_.at(order_[i], place));
  }
}

// In full. A lane that this makes unstable is left to without_bias().
void LaneBatch::remove_bias() {
  const double* bias = bias_.memptr();
  for (uword l = 0; l < data_.lags.n_elem && !bias_.is_empty(); ++l) {
    double* entry = dynamics_.at(0, (p_ - data_.lags[l]) * n_);
    for (uword i = 0; i < n_ * n_; ++i, ++bias) {
      for (uword lane = 0; lane < lanes_; ++lane) *entry++ -= *bias;
    }
  }
}

// As powers_vanish(), but a lane that is still undecided after a few squarings is left to that.
void LaneBatch::prove_stable() {
  const uword size = n_ * p_;
  power_.clear();
  for (uword j = 0; j < size; ++j) {
    if (j >= n_) std::fill_n(power_.at(j - n_, j), lanes_, 1.0);
    std::copy_n(dynamics_.at(0, j), n_ * lanes_, power_.at(size - n_, j));
  }
  std::vector<bool> proven(lanes_);
  for (int squarings = 1; squarings <= kMostLaneSquarings && proven != sound_; ++squarings) {
    multiply_lanes(
        {size, size, size, power_.from(0, 0), power_.plain(0, 0), scratch_.at(0, 0), size}, false);
    std::swap(power_, scratch_);
    double* norms = totals_.at(0, 0);
    multiply_lanes({1, 1, size * size, Columns{power_.at(0, 0), 1}, power_.plain(0, 0), norms, 1},
                   false);
    for (uword lane = 0; lane < lanes_; ++lane)
      proven[lane] = proven[lane] || (sound_[lane] && norms[lane] < 0.999);
  }
  sound_ = proven;
}

// Zeroing a finished lane makes its sum independent of how long its neighbours go on.
void LaneBatch::retire_quiet_lanes(uword place, std::vector<bool>& quiet) {
  const uword count = kShocks * n_ * p_;
  double* recent = history_.at(0, (place - p_) * n_);
  double* energy = totals_.at(0, 0);
  multiply_lanes({1, 1, count, Columns{recent, 1}, Strided{recent, 1, 0}, energy, 1}, false);
  for (uword lane = 0; lane < lanes_; ++lane) {
    if (quiet[lane]) continue;
    double smallest = arma::datum::inf;
    for (uword i = k_; i < k_ + n_; ++i) smallest = std::min(smallest, gram_.at(i, i)[lane]);
    if (sound_[lane] && !(energy[lane] < kNegligibleEnergy * smallest * smallest)) continue;
    quiet[lane] = true;
    for (uword i = 0; i < count; ++i) recent[i * lanes_ + lane] = 0;
  }
}

// Follows kShocks shocks from `first`, counted in their order. The history holds transposed
// responses, shocks x series, oldest first.
void LaneBatch::sum_responses(uword first) {
  history_.clear();
  for (uword j = first; j < std::min(n_, first + kShocks); ++j) {
    for (uword i = j; i < n_; ++i) {
      std::copy_n(gram_.at(k_ + i, k_ + j), lanes_,
                  history_.at(j - first, (p_ - 1) * n_ + order_[i]));
    }
  }
  const uword response_size = kShocks * n_ * lanes_;
  std::vector<bool> quiet(lanes_);
  const uword steps = steps_ == 0 ? kMaxSummedSteps : steps_;
  double* squares = variances_.at(0, first / kShocks);
  add_squares(history_.at(0, (p_ - 1) * n_), response_size, squares);
  for (uword step = 1, place = p_; step < steps; ++step, ++place) {
    if (step % kStepsPerCheck == 0) {
      checkpoint();
      retire_quiet_lanes(place, quiet);
      if (std::find(quiet.begin(), quiet.end(), false) == quiet.end()) return;
    }
    if (place == kHistoryLags * p_) {
      std::copy_n(history_.at(0, (place - p_) * n_), response_size * p_, history_.at(0, 0));
      place = p_;
    }
    multiply_lanes({kShocks, n_, n_ * p_, history_.from(0, (place - p_) * n_),
                    dynamics_.flipped(0, 0), history_.at(0, place * n_), kShocks},
                   false, 1, squares);
  }
  for (uword lane = 0; steps_ == 0 && lane < lanes_; ++lane)
    sound_[lane] = sound_[lane] && quiet[lane];
}

mat LaneBatch::influence(uword lane) {
  if (!sound_[lane]) return {};
  mat variances(n_, n_, arma::fill::none);
  for (uword j = 0; j < n_; ++j) {
    const double* sums = variances_.at(j % kShocks, j / kShocks) + lane;
    for (uword i = 0; i < n_; ++i) variances.at(i, order_[j]) = sums[i * kShocks * lanes_];
  }
  return normalise_rows(std::move(variances));
}

}  // namespace varcause
