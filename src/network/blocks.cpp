#include "network/blocks.h"

#include "numeric/dense.h"

namespace varcause {
namespace {

// A variable with less than this share of its squares left repeats those before it.
constexpr double kLeastLeft = 1e-11;

}  // namespace

BlockRegression::BlockRegression(const Pool& pool, uword response, vec own_share)
    : pool_(pool),
      response_(response),
      own_share_(std::move(own_share)),
      loadings_(16, pool.gram().n_rows) {}

double BlockRegression::raw_product(uword a, uword b) const {
  double sum = pool_.gram().at(a, b);
  const double* first = loadings_.colptr(a);
  const double* second = loadings_.colptr(b);
  for (uword k = 0; k < size_; ++k) sum -= first[k] * second[k];
  return sum;
}

double BlockRegression::product(uword a, uword b) const {
  const auto with_b = [&](uword c) {
    return raw_product(c, b) - (own_share_[b] == 0 ? 0 : own_share_[b] * raw_product(c, response_));
  };
  return with_b(a) - (own_share_[a] == 0 ? 0 : own_share_[a] * with_b(response_));
}

void BlockRegression::add(const Block& block) {
  const mat& gram = pool_.gram();
  for (const uword variable : block) {
    const double left = product(variable, variable);
    if (!(left > kLeastLeft * gram.at(variable, variable))) continue;
    if (size_ == loadings_.n_rows) loadings_.resize(2 * size_, loadings_.n_cols);
    const double scale = 1 / std::sqrt(left);
    const double share = own_share_[variable];
    for (uword c = 0; c < gram.n_rows; ++c) {
      loadings_.at(size_, c) =
          scale * (raw_product(c, variable) - (share == 0 ? 0 : share * raw_product(c, response_)));
    }
    ++size_;
  }
}

// The rows of a small Cholesky factor, each followed by its product with the response.
void BlockRegression::running_gains(const uword* block, uword size,
                                    std::vector<double>& gains) const {
  const uword width = size + 1;
  work_.assign(std::size_t{size} * width, 0);
  gains.resize(size);
  const double floor = kLeastLeft * pool_.gram().at(response_, response_);
  const double total = std::max(raw_product(response_, response_), floor);
  double unexplained = total;
  for (uword i = 0; i < size; ++i) {
    double* row = &work_[std::size_t{i} * width];
    double left = product(block[i], block[i]);
    double slope = product(block[i], response_);
    for (uword j = 0; j < i; ++j) {
      const double* earlier = &work_[std::size_t{j} * width];
      if (earlier[j] == 0) continue;
      row[j] = product(block[i], block[j]);
      for (uword k = 0; k < j; ++k) row[j] -= row[k] * earlier[k];
      row[j] /= earlier[j];
      left -= row[j] * row[j];
      slope -= row[j] * earlier[size];
    }
    if (left > kLeastLeft * pool_.gram().at(block[i], block[i])) {
      row[i] = std::sqrt(left);
      row[size] = slope / row[i];
      unexplained -= row[size] * row[size];
    }
    gains[i] = std::log(total / std::max(unexplained, floor));
  }
}

double BlockRegression::gain(const Block& block) const {
  std::vector<double> gains;
  running_gains(block.data(), block.size(), gains);
  return gains.empty() ? 0 : gains.back();
}

mat BlockRegression::estimates(const Block& block) const {
  mat products(block.size(), block.size());
  vec slopes(block.size());
  for (uword i = 0; i < block.size(); ++i) {
    slopes[i] = product(block[i], response_);
    for (uword j = 0; j < block.size(); ++j) products.at(i, j) = product(block[i], block[j]);
    products.at(i, i) += kLeastLeft * pool_.gram().at(block[i], block[i]);
  }
  const mat inverse = whitener_of(products);
  const vec coefficients = times(inverse.t(), times(inverse, slopes));
  const double variance =
      product(response_, response_) * std::exp(-gain(block)) / std::max(df() - block.size(), 1.0);
  return arma::join_rows(
      coefficients,
      coefficients / arma::sqrt(variance * arma::sum(arma::square(inverse), 0).t() + 1e-300));
}

}  // namespace varcause
