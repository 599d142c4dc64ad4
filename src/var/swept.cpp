#include "var/swept.h"

#include "numeric/dense.h"

namespace varcause {

SweptRegression::SweptRegression(const mat& gram)
    : gram_(gram),
      totals_(gram.diag()),
      rows_(gram.n_rows, std::min<uword>(gram.n_rows, 8)),
      slots_(gram.n_rows),
      pivot_row_(gram.n_rows),
      factors_(gram.n_rows) {}

void SweptRegression::reset(double weight, const vec& slopes) {
  weight_ = weight;
  active_.clear();
  entered_.clear();
  priors_.assign(gram_.n_rows, Normal{0, 0});
  totals_ = gram_.diag();
  diagonal_ = weight * totals_;
  slopes_ = slopes;
}

// The update that entering (sign 1) and leaving (sign -1) have in common.
void SweptRegression::eliminate(uword regressor, double pivot, double sign) {
  const uword k = gram_.n_rows;
  const double* row = pivot_row_.memptr();
  const uword m = active_.size();
  for (uword i = 0; i < m; ++i) factors_[i] = -rows_.at(regressor, i) / pivot;
  if (m > 0)
    multiply_add({k, m, 1, Columns{row, k}, Strided{factors_.memptr(), 1, 1}, rows_.memptr(), k});
  for (uword i = 0; i < m; ++i) rows_.at(regressor, i) = -sign * factors_[i];
  const double inverse = 1 / pivot;
  const double step = slopes_[regressor] * inverse;
  for (uword j = 0; j < k; ++j) {
    slopes_[j] -= step * row[j];
    diagonal_[j] -= inverse * row[j] * row[j];
  }
  slopes_[regressor] = sign * step;
  diagonal_[regressor] = -inverse;
}

void SweptRegression::add(uword regressor, Normal prior) {
  const uword k = gram_.n_rows;
  const double* column = gram_.colptr(regressor);
  double* row = pivot_row_.memptr();
  for (uword j = 0; j < k; ++j) row[j] = weight_ * column[j];
  const uword m = active_.size();
  for (uword i = 0; i < m; ++i) factors_[i] = -weight_ * column[active_[i]];
  if (m > 0) multiply_add({k, 1, m, columns_of(rows_), as_is(factors_), row, k});
  for (uword i = 0; i < m; ++i) row[active_[i]] = rows_.at(regressor, i);

  const double pivot = std::max(diagonal_[regressor], 0.0) + 1 / prior.variance;
  slopes_[regressor] += prior.mean / prior.variance;
  eliminate(regressor, pivot, 1);
  if (m == rows_.n_cols) rows_.resize(k, 2 * m);
  slots_[regressor] = m;
  const double inverse = 1 / pivot;
  double* own = rows_.colptr(m);
  for (uword j = 0; j < k; ++j) own[j] = inverse * row[j];
  own[regressor] = -inverse;
  active_.push_back(regressor);
  entered_.push_back(regressor);
  priors_[regressor] = prior;
}

void SweptRegression::remove(uword regressor) {
  const Normal prior = std::exchange(priors_[regressor], Normal{0, 0});
  const uword slot = slots_[regressor];
  pivot_row_ = rows_.col(slot);
  // The last active regressor takes over the column.
  rows_.col(slot) = rows_.col(active_.size() - 1);
  active_[slot] = active_.back();
  slots_[active_.back()] = slot;
  active_.pop_back();
  entered_.erase(std::find(entered_.begin(), entered_.end(), regressor));
  eliminate(regressor, diagonal_[regressor], -1);
  diagonal_[regressor] -= 1 / prior.variance;
  slopes_[regressor] -= prior.mean / prior.variance;
}

Evidence SweptRegression::evidence(uword regressor) const {
  const Normal prior = priors_[regressor];
  if (prior.variance == 0) return {std::max(diagonal_[regressor], 0.0), slopes_[regressor]};
  const double precision = -1 / diagonal_[regressor];
  return {std::max(precision - 1 / prior.variance, 0.0),
          precision * slopes_[regressor] - prior.mean / prior.variance};
}

Evidence SweptRegression::evidence_after(uword first, Normal prior, uword second) const {
  double overlap = gram_.at(first, second);
  for (const uword s : active_) overlap -= gram_.at(s, first) * rows_.at(second, slots_[s]);
  overlap *= weight_;
  const double share = overlap / (std::max(diagonal_[first], 0.0) + 1 / prior.variance);
  return {std::max(diagonal_[second] - share * overlap, 0.0),
          slopes_[second] - share * (slopes_[first] + prior.mean / prior.variance)};
}

vec SweptRegression::draw(Stream& stream) const {
  const uword m = entered_.size();
  mat root(m, m, arma::fill::none);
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
