#include "structure/latent.h"

#include "numeric/dense.h"
#include "var/fit.h"

namespace varcause {
namespace {

// Every sweep draws the values if some series lacks this share of them. With fewer the draws are
// spaced out, up to the limit. A larger share or limit saves time, and slows the mixing.
constexpr double kShareForEverySweep = 0.1;
constexpr double kWidestSpacing = 10;
// Noise under this share of the shock's variance changes nothing, and cannot be told from none.
constexpr double kNoiseThatMatters = 0.1;

uword spacing_for(const Smoother& smoother) {
  const VarData& data = smoother.data();
  if (!data.readings.may_be_noisy.is_empty() || arma::any(data.readings.noise > 0)) return 1;
  const double lacking = 1 - smoother.n_readings().min() / data.series.n_cols;
  return static_cast<uword>(std::clamp(kShareForEverySweep / lacking, 1.0, kWidestSpacing));
}

}  // namespace

void LatentSums::add(const LatentSums& other) {
  if (count == 0) {
    *this = other;
    return;
  }
  values += other.values;
  squares += other.squares;
  noisy += other.noisy;
  noise += other.noise;
  count += other.count;
}

LatentStep::LatentStep(const VarData& data, vec units, mat restate)
    : smoother_(data, true),
      noise_(data.readings, !data.readings.may_be_noisy.is_empty()),
      units_(std::move(units)),
      restate_(std::move(restate)),
      shock_variances_(arma::square(units_)),
      spacing_(spacing_for(smoother_)) {
  read_products();
}

void LatentStep::read_products() {
  const mat products = smoother_.products();
  const uword terms = smoother_.data().exogenous.n_rows;
  const uword size = products.n_rows - terms;
  net_products_ = products.submat(terms, terms, arma::size(size, size));
  if (terms == 0) return;
  if (terms_whitener_.is_empty())
    terms_whitener_ = whitener_of(products.submat(0, 0, arma::size(terms, terms)));
  explained_ = times(terms_whitener_, products.submat(0, terms, arma::size(terms, size)));
  net_products_ -= times(explained_.t(), explained_);
}

mat LatentStep::draw(const mat& lagged, const mat& sigma, Stream& stream) {
  const VarData& data = smoother_.data();
  VarModel model{lagged, data.lags, sigma % times_transposed(units_, units_)};
  model.coefficients.each_col() %= units_;
  model.coefficients.each_row() /= arma::repmat(units_.t(), 1, data.lags.n_elem);
  if (!explained_.is_empty()) {
    mat shocks(data.n_series(), explained_.n_rows);
    stream.fill_normal(shocks);
    const mat coordinates = times_transposed(residual_weights(model), explained_) +
                            times(lower_cholesky(model.sigma), shocks);
    model.coefficients = arma::join_rows(times(coordinates, terms_whitener_), model.coefficients);
  }
  log_likelihood_ = smoother_.condition(model, &stream);
  noise_.update(smoother_, model, stream);
  smoother_.hold_unseen_terms();
  shock_variances_ = model.sigma.diag();
  read_products();
  mat products = arma::symmatl(times_transposed(times(restate_, net_products_), restate_));
  for (uword i = products.n_rows - units_.n_elem; i < products.n_rows; ++i)
    products.at(i, i) += kCovariancePriorRows;
  return products;
}

void LatentStep::add_to(LatentSums& sums) const {
  const VarData& data = smoother_.data();
  const vec noisy =
      arma::conv_to<vec>::from(data.readings.noise > kNoiseThatMatters * shock_variances_);
  sums.add({data.series, arma::square(data.series), noisy, noisy % data.readings.noise, 1});
}

}  // namespace varcause
