// The distribution of a sample's latent values, given its readings and a model.
#ifndef VARCAUSE_LATENT_SMOOTHER_H
#define VARCAUSE_LATENT_SMOOTHER_H

#include "latent/unknowns.h"
#include "latent/unread.h"
#include "resample/stream.h"

namespace varcause {

// Latent values can be drawn to fit any model exactly, so the likelihood need not fall as the
// covariance becomes singular. A prior of uncorrelated shocks, worth this many rows, keeps it away.
// A heavier one pulls down the correlations of a slower series, of which its readings say little.
constexpr double kCovariancePriorRows = 0.2;

// A gap, a noisy reading and an aggregate are all rows of one observation equation. Given the
// model, the latent values are normal with a banded precision, so time and memory are linear in the
// rows.
class Smoother {
 public:
  // `data.series` must be finite, and serves as the first guess. A `penalised` smoother has the
  // swing_priors(), and so does not give the plain likelihood.
  Smoother(VarData data, bool penalised);

  // Its series hold the latent values as they now stand.
  const VarData& data() const { return data_; }
  bool is_penalised() const { return penalised_; }
  const Unknowns& unknowns() const { return unknowns_; }

  // Moves the latent values and a panel's intercepts to their mean, or with a stream to a draw.
  // Returns the log-likelihood of the readings given those of the unexplained rows.
  double condition(const VarModel& model, Stream* stream = nullptr);
  // After condition(): what the values' uncertainty adds to the expected products(), and to the
  // mean squared error of each series' readings.
  struct Spread {
    mat products;
    vec errors;
  };
  Spread spread() const;

  // Returns the values to their smooth guess along the terms that no reading sees. The terms'
  // coefficients must be estimated again.
  void hold_unseen_terms();

  // The cross-products of the variables, as Moments::gram() has them.
  mat products() const;
  // By series, the number of readings and the sum of their squared errors.
  const vec& n_readings() const { return n_readings_; }
  vec squared_errors() const;
  // series x rows, as var_residuals() has them.
  mat residuals(const VarModel& model) const;

  // The latent values of a series that loses its noise return to the readings.
  void set_noise(const vec& noise);
  void set_series(uword series, const arma::rowvec& values) { data_.series.row(series) = values; }

 private:
  void lay_out();
  void set_run_intercepts(const VarModel& model, Stream* stream);
  void remove_run_intercepts(const uvec& times, mat& residuals) const;
  double add_equations(const VarModel& model, vec& slopes);
  double add_readings(const VarModel& model, vec& slopes);

  VarData data_;
  Unknowns unknowns_;
  bool penalised_;
  std::vector<ValuePrior> start_priors_;
  std::vector<ValuePrior> swing_priors_;
  std::vector<UnseenTerms> unseen_;
  vec n_readings_;
  mat fixed_products_;  // of the untouched rows
  mat run_intercepts_;  // series x runs, beside the common constant
  mat band_;            // the precision of the latent values, and then its Cholesky factor
};

}  // namespace varcause

#endif
