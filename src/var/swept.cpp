#include "var/swept.h"

#include "numeric/dense.h"

namespace varcause {

SweptRegression::SweptRegression(const mat& gram)
    : gram_(gram),
      totals_(gram.diag()),
      priors_(gram.n_rows, Normal{0, 0}),
      rows_(gram.n_rows, std::min<uword>(gram.n_rows, 8)),
      slots_(gram.n_rows),
      diagonal_(gram.n_rows),
      slopes_(gram.n_rows),
      pivot_row_(gram.n_rows),
      factors_(gram.n_rows) {}

void SweptRegression::reset(double weight, const vec& slopes) {
  slopes_ = slopes;
  clear(weight);
}

void SweptRegression::start_on(uword response, double weight) {
  for (uword j = 0; j < gram_.n_rows; ++j) slopes_[j] = weight * gram_.at(j, response);
  clear(weight);
}

void SweptRegression::clear(double weight) {
  weight_ = weight;
  added_ = {};
  for (const uword regressor : active_) priors_[regressor] = {0, 0};
  active_.clear();
  entered_.clear();
  for (uword j = 0; j < gram_.n_rows; ++j) {
    totals_[j] = gram_.at(j, j);
    diagonal_[j] = weight * totals_[j];
  }
}

// The update that entering (sign 1) and leaving (sign -1) have in common. It leaves the pivot's
// row, divided by the pivot, in the first free column of `rows_`.
void SweptRegression::eliminate(uword regressor, double pivot, double sign) {
  const uword m = active_.size();
  const double inverse = 1 / pivot;
  const double step = slopes_[regressor] * inverse;
  for (uword i = 0; i < m; ++i) factors_[i] = rows_.at(regressor, i) * inverse;
  sweep_rows({pivot_row_.memptr(), gram_.n_rows, inverse, step, factors_.memptr(), m,
              rows_.memptr(), slopes_.memptr(), diagonal_.memptr()});
  for (uword i = 0; i < m; ++i) rows_.at(regressor, i) = sign * factors_[i];
  slopes_[regressor] = sign * step;
  diagonal_[regressor] = -inverse;
}

void SweptRegression::add(uword regressor, Normal prior) {
  added_ *= evidence(regressor).bayes_factor(prior);
  const uword k = gram_.n_rows;
  const uword m = active_.size();
  if (m == rows_.n_cols) rows_.resize(k, 2 * m);
  const double* column = gram_.colptr(regressor);
  double* row = pivot_row_.memptr();
  for (uword i = 0; i < m; ++i) factors_[i] = column[active_[i]];
  net_column({column, k, weight_, rows_.memptr(), factors_.memptr(), m, row});
  for (uword i = 0; i < m; ++i) row[active_[i]] = rows_.at(regressor, i);

  const double pivot = std::max(diagonal_[regressor], 0.0) + 1 / prior.variance;
  slopes_[regressor] += prior.mean / prior.variance;
  eliminate(regressor, pivot, 1);
  slots_[regressor] = m;
  rows_.at(regressor, m) = diagonal_[regressor];
  active_.push_back(regressor);
  entered_.push_back(regressor);
  priors_[regressor] = prior;
}

void SweptRegression::remove(uword regressor) {
  const Normal prior = std::exchange(priors_[regressor], Normal{0, 0});
  const uword slot = slots_[regressor];
  std::copy_n(rows_.colptr(slot), rows_.n_rows, pivot_row_.memptr());
  // The last active regressor takes over the column.
  const uword last = active_.size() - 1;
  if (slot < last) std::copy_n(rows_.colptr(last), rows_.n_rows, rows_.colptr(slot));
  active_[slot] = active_.back();
  slots_[active_.back()] = slot;
  active_.pop_back();
  entered_.erase(std::find(entered_.begin(), entered_.end(), regressor));
  eliminate(regressor, diagonal_[regressor], -1);
  diagonal_[regressor] -= 1 / prior.variance;
  slopes_[regressor] -= prior.mean / prior.variance;
}

Evidence SweptRegression::evidence_after(uword first, Normal prior, uword second) const {
  double overlap = gram_.at(first, second);
  for (uword i = 0; i < active_.size(); ++i)
    overlap -= gram_.at(active_[i], first) * rows_.at(second, i);
  overlap *= weight_;
  const double share = overlap / (std::max(diagonal_[first], 0.0) + 1 / prior.variance);
  return {std::max(diagonal_[second] - share * overlap, 0.0),
          slopes_[second] - share * (slopes_[first] + prior.mean / prior.variance)};
}

vec SweptRegression::draw(Stream& stream) {
  const uword m = entered_.size();
  root_.resize(std::size_t{m} * m + 1);
  mat root(root_.data(), m, m, false, true);
  for (uword j = 0; j < m; ++j) {
    for (uword i = j; i < m; ++i) root.at(i, j) = -rows_.at(entered_[i], slots_[entered_[j]]);
  }
  if (!cholesky_in_place(root.memptr(), m, 0)) {
    throw NumericError("The lags are too collinear to weigh one edge against another.");
  }
  vec coefficients(gram_.n_rows, arma::fill::zeros);
  for (uword j = 0; j < m; ++j) {
    const double noise = stream.normal();
    coefficients[entered_[j]] += slopes_[entered_[j]];
    for (uword i = j; i < m; ++i) coefficients[entered_[i]] += root.at(i, j) * noise;
  }
  return coefficients;
}

}  // namespace varcause
