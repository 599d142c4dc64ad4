#include "adapt/episode.h"

#include "numeric/dense.h"
#include "numeric/statistics.h"
#include "var/swept.h"

namespace varcause {
namespace {

// The level at which a value or a row is set free. A higher one frees sound values with the faulty;
// a lower one leaves small faults in.
constexpr double kFaultLevel = 1e-3;

// Once something has happened, more of it in the next rows is less of a surprise. A larger factor
// on the penalties cuts episodes short; a smaller one draws in sound values.
constexpr double kSequelDiscount = 0.6;
constexpr Normal kFlat{0, 1e12};

double gain_of(const SweptRegression& regression, uword cell) {
  const Evidence evidence = regression.evidence(cell);
  return evidence.slope * evidence.slope / (evidence.precision + 1 / kFlat.variance);
}

// Frees one cell after another while that gains more than its penalty. Returns the net gain.
double free_cells(SweptRegression& regression, const vec& penalties, std::vector<bool>& freed) {
  double total = 0;
  while (true) {
    uword best = 0;
    double most = 0;
    for (uword cell = 0; cell < freed.size(); ++cell) {
      const double net = freed[cell] ? 0 : gain_of(regression, cell) - penalties[cell];
      if (net > most) std::tie(best, most) = std::pair(cell, net);
    }
    if (most == 0) return total;
    total += most;
    regression.add(best, kFlat);
    freed[best] = true;
  }
}

}  // namespace

EpisodeJudge::EpisodeJudge(const ReferenceModel& reference, const std::vector<bool>& explained)
    : reference_(reference),
      explained_(explained),
      n_(reference.model().n_series()),
      lags_(arma::join_cols(uvec{0}, reference.model().lags)),
      filter_(arma::join_rows(arma::eye(n_, n_),
                              -reference.model().coefficients.tail_cols(n_ * (lags_.n_elem - 1)))),
      white_filter_(times(reference.whitening(), filter_)),
      overlap_(times(white_filter_.t(), white_filter_)),
      cell_penalty_(chi_square_critical(kFaultLevel / n_, 1)),
      // A whole row is freed only if it is still surprising without its worst value.
      row_penalty_(cell_penalty_ + (n_ > 1 ? chi_square_critical(kFaultLevel, n_ - 1) : 0)) {}

// Whitened residuals from row t on, in units of the spread there.
mat EpisodeJudge::window(const mat& residuals, uword t) const {
  const uword last = std::min(t + reach(), residuals.n_cols) - 1;
  const mat white = times(reference_.whitening(), residuals.cols(t, last)) / reference_.spread(t);
  return arma::resize(white, n_, reach());
}

// The precision of errors in all values of `length` rows from t, row by row.
mat EpisodeJudge::error_precision(uword t, uword length) const {
  mat precision(n_ * length, n_ * length, arma::fill::zeros);
  for (uword row = 0; row < length; ++row) {
    for (uword l = 0; l < lags_.n_elem; ++l) {
      for (uword m = 0; m < lags_.n_elem && is_explained(t + row + lags_[l]); ++m) {
        if (lags_[m] > row + lags_[l] || row + lags_[l] - lags_[m] >= length) continue;
        precision.submat(row * n_, (row + lags_[l] - lags_[m]) * n_, arma::size(n_, n_)) +=
            overlap_.submat(l * n_, m * n_, arma::size(n_, n_));
      }
    }
  }
  return precision;
}

// Frees the first `whole_rows`, then any single values that need it. The cost is their penalties.
Explanation EpisodeJudge::free_values(const mat& precision, const vec& slopes,
                                      uword whole_rows) const {
  SweptRegression regression(precision);
  regression.reset(1, slopes);
  std::vector<bool> freed(slopes.n_elem);
  for (uword cell = 0; cell < whole_rows * n_; ++cell) {
    regression.add(cell, kFlat);
    freed[cell] = true;
  }
  vec penalties(slopes.n_elem, arma::fill::value(kSequelDiscount * cell_penalty_));
  penalties.head(n_).fill(cell_penalty_);
  free_cells(regression, penalties, freed);

  Explanation explanation{mat(n_, slopes.n_elem / n_, arma::fill::zeros), whole_rows};
  if (whole_rows > 0) explanation.cost = row_penalty_ * (1 + kSequelDiscount * (whole_rows - 1));
  for (uword cell = 0; cell < freed.size(); ++cell) {
    if (!freed[cell]) continue;
    explanation.errors[cell] = regression.mean(cell);
    if (cell >= whole_rows * n_) explanation.cost += penalties[cell];
  }
  return explanation;
}

// What a row costs if large shocks in it are allowed for. Both explanations pay it, so that an
// unrelated event nearby favours neither.
double EpisodeJudge::row_cost(const vec& white, double discount) const {
  const double plain = arma::accu(arma::square(white));
  if (plain < discount * cell_penalty_) return plain;
  const mat precision = overlap_.submat(0, 0, arma::size(n_, n_));
  SweptRegression regression(precision);
  regression.reset(1, times(reference_.whitening().t(), white));
  std::vector<bool> freed(n_);
  const vec penalties(n_, arma::fill::value(discount * cell_penalty_));
  return std::min(plain - free_cells(regression, penalties, freed), discount * row_penalty_);
}

// The log-likelihood's slopes in the errors of `length` rows.
vec EpisodeJudge::error_slopes(const mat& white, uword length) const {
  vec slopes(n_ * length, arma::fill::zeros);
  for (uword row = 0; row < length; ++row) {
    for (uword l = 0; l < lags_.n_elem; ++l) {
      multiply_add({1, n_, n_, Columns{white.colptr(row + lags_[l]), 1},
                    Strided{white_filter_.colptr(l * n_), 1, n_}, slopes.memptr() + row * n_, 1});
    }
  }
  return slopes;
}

// What the rows from t on cost once the errors are taken out of them.
double EpisodeJudge::remaining_cost(mat white, const mat& errors, uword t) const {
  for (uword row = 0; row < errors.n_cols; ++row) {
    for (uword l = 0; l < lags_.n_elem; ++l) {
      if (is_explained(t + row + lags_[l]))
        white.col(row + lags_[l]) -=
            times(white_filter_.cols(l * n_, (l + 1) * n_ - 1), errors.col(row));
    }
  }
  double cost = 0;
  for (uword row = 0; row < white.n_cols; ++row) cost += row_cost(white.col(row), kSequelDiscount);
  return cost;
}

// Episodes of each length are tried, because a long one is distorted by any unrelated event that
// follows it. So are whole rows, because values that fail together can hide each other from a
// search that frees them one at a time.
Explanation EpisodeJudge::as_faults(const mat& residuals, uword t) const {
  const mat white = window(residuals, t);
  Explanation best{mat(), 0, arma::datum::inf};
  for (uword length = 1; length <= kLongestEpisode && is_explained(t + length - 1); ++length) {
    const vec slopes = error_slopes(white, length);
    const mat precision = error_precision(t, length);
    for (uword whole_rows = 0; whole_rows <= length;
         whole_rows = std::max(whole_rows + 1, length - 1)) {
      Explanation rival = free_values(precision, slopes, whole_rows);
      rival.cost += remaining_cost(white, rival.errors, t);
      if (rival.cost < best.cost && !rival.errors.col(0).is_zero()) best = std::move(rival);
    }
    // One value explains it all.
    if (best.cost < cell_penalty_ + white.n_elem) break;
  }
  // Faults after a sound row are another episode.
  uword faulty = 0;
  while (faulty < best.errors.n_cols && !best.errors.col(faulty).is_zero()) ++faulty;
  best.errors = best.errors.head_cols(faulty) * reference_.spread(t);
  return best;
}

double EpisodeJudge::cost_as_shocks(const mat& residuals, uword t, const vec& uncertainty) const {
  const mat white = window(residuals, t);
  double cost = 0;
  for (uword row = 0; row < white.n_cols; ++row) {
    cost += row_cost(white.col(row) / std::sqrt(uncertainty[row]), row == 0 ? 1 : kSequelDiscount);
  }
  return cost;
}

void EpisodeJudge::correct(const vec& errors, uword t, mat& residuals) const {
  for (uword l = 0; l < lags_.n_elem; ++l) {
    if (is_explained(t + lags_[l]))
      residuals.col(t + lags_[l]) -= times(filter_.cols(l * n_, (l + 1) * n_ - 1), errors);
  }
}

}  // namespace varcause
