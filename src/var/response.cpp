#include "var/response.h"

#include "numeric/dense.h"
#include "numeric/interrupt.h"

namespace varcause {
namespace {

// Steps of room in the history, for responses with fewer entries than the last and for the rest.
// More room takes memory; less slides the history back more often.
constexpr int kSmallHistoryRoom = 16;
constexpr int kLargeHistoryRoom = 2;
constexpr int kLargeResponse = 100000;

}  // namespace

ResponseWalk::ResponseWalk(const VarModel& model, const mat& impact)
    : blocks_(model.sparse ? std::vector<LagBlock>() : lag_blocks(model)),
      coefficients_(model.sparse ? nonzero_coefficients(model) : std::vector<Coefficient>()),
      order_(model.order()),
      shocks_(impact.n_cols),
      place_(order_ - 1),
      history_(
          impact.n_elem,
          2 * order_ + (impact.n_elem < kLargeResponse ? kSmallHistoryRoom : kLargeHistoryRoom),
          arma::fill::none) {
  history_.head_cols(order_).zeros();
  history_.col(place_) = arma::vectorise(impact.t());
}

// Responses die out at very different rates here, and subnormal numbers are slow.
void ResponseWalk::advance_sparsely() {
  history_.col(place_).zeros();
  for (const Coefficient& one : coefficients_) {
    const double* from = history_.colptr(place_ - one.lag) + std::size_t{one.cause} * shocks_;
    double* to = history_.colptr(place_) + std::size_t{one.effect} * shocks_;
    for (uword shock = 0; shock < shocks_; ++shock) to[shock] += one.value * from[shock];
  }
  double* response = history_.colptr(place_);
  for (uword i = 0; i < history_.n_rows; ++i)
    response[i] = std::abs(response[i]) < 1e-100 ? 0 : response[i];
}

void ResponseWalk::advance() {
  if (++place_ == history_.n_cols) {
    std::copy_n(history_.colptr(place_ - order_), history_.n_rows * order_, history_.memptr());
    place_ = order_;
  }
  if (blocks_.empty()) return advance_sparsely();
  for (const LagBlock& block : blocks_) {
    const Product product{shocks_,
                          block.coefficients.n_rows,
                          block.coefficients.n_cols,
                          Columns{history_.colptr(place_ - block.oldest), shocks_},
                          transposed(block.coefficients),
                          history_.colptr(place_),
                          shocks_};
    (&block == blocks_.data() ? multiply : multiply_add)(product);
  }
}

mat impulse_responses(const VarModel& model, const mat& impact, uword steps) {
  mat responses(impact.n_elem, steps, arma::fill::none);
  ResponseWalk walk(model, impact);
  double* out = responses.memptr();
  for (uword step = 0; step < steps; ++step) {
    if (step > 0) walk.advance();
    if (step % 1024 == 1023) checkpoint();
    for (uword shock = 0; shock < impact.n_cols; ++shock) {
      for (uword i = 0; i < impact.n_rows; ++i) *out++ = walk.current()[shock + i * impact.n_cols];
    }
  }
  return responses;
}

mat dynamic_multipliers(const VarModel& model, const arma::umat& places, uword steps) {
  mat multipliers(model.n_series() * places.n_rows, steps, arma::fill::zeros);
  for (uword lag = 0; lag < std::min(places.n_cols, steps); ++lag) {
    mat impact(model.n_series(), places.n_rows, arma::fill::zeros);
    for (uword regressor = 0; regressor < places.n_rows; ++regressor) {
      const uword term = places.at(regressor, lag);
      if (term < model.n_exogenous()) impact.col(regressor) = model.coefficients.col(term);
    }
    multipliers.tail_cols(steps - lag) += impulse_responses(model, impact, steps - lag);
  }
  return multipliers;
}

arma::cx_mat frequency_response(const VarModel& model, const mat& impact, double frequency) {
  const uword n = model.n_series();
  arma::cx_mat polynomial(n, n, arma::fill::eye);
  for (uword l = 0; l < model.lags.n_elem; ++l) {
    const arma::cx_double phase = std::polar(1.0, -frequency * model.lags[l]);
    const double* coefficients = model.lag_matrix(l);
    for (uword i = 0; i < polynomial.n_elem; ++i) polynomial[i] -= phase * coefficients[i];
  }
  return complex_solve(polynomial,
                       arma::cx_mat(impact, mat(arma::size(impact), arma::fill::zeros)));
}

}  // namespace varcause
