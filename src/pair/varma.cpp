#include "pair/varma.h"

#include "numeric/banded.h"
#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "numeric/maximise.h"
#include "var/moments.h"

namespace varcause {
namespace {

// The likelihood often peaks on the unit circle, and a search needs room on both sides of it. More
// room admits models that are further from invertible; less stalls the search at the edge.
constexpr double kLargestRoot = 1.02;
// BFGS's limit, and its tolerance in log-likelihood. More steps or a smaller tolerance take longer;
// the reverse leaves an error in the likelihood ratios.
constexpr int kMostVarmaIterations = 1000;
constexpr double kVarmaTolerance = 1e-7;
// On the first guess at the curvature. A larger ridge shortens the first steps; a smaller one lets
// them run along flat directions.
constexpr double kVarmaGuessRidge = 1e-4;
// Shrinks a start's moving average until it is invertible. A larger factor takes more steps and
// ends nearer the edge; a smaller one loses more of the start.
constexpr double kStartShrinkage = 0.9;

// What the autoregression leaves is a moving average, whose covariance over all rows is banded.
class VarmaLikelihood {
 public:
  VarmaLikelihood(const VarData& data, uword q)
      : n_(data.n_series()),
        q_(q),
        volatility_(data.rows.n_elem),
        depth_(data.rows.n_elem, arma::fill::zeros) {
    const mat variables = stack_variables(data, 0, data.rows.n_elem);
    known_ = variables.head_rows(data.n_regressors());
    current_ = variables.tail_rows(n_);
    for (uword t = 0; t < volatility_.n_elem; ++t) {
      volatility_[t] = data.volatility_at(data.rows[t]);
      if (t > 0 && data.rows[t] == data.rows[t - 1] + 1) depth_[t] = std::min(q, depth_[t - 1] + 1);
    }
  }

  const mat& current() const { return current_; }

  // The regressors of every row, if these (series x rows) were the shocks.
  mat regressors(const mat& shocks) const {
    mat all = arma::resize(known_, first_of(q_ + 1), known_.n_cols);
    for (uword t = 0; t < all.n_cols; ++t) {
      for (uword lag = 1; lag <= depth_[t]; ++lag)
        all.col(t).subvec(first_of(lag), first_of(lag + 1) - 1) =
            shocks.col(t - lag) / volatility_[t];
    }
    return all;
  }

  bool is_invertible(const mat& parameters) const {
    if (q_ == 0) return true;
    const mat moving = -parameters.cols(first_of(1), first_of(q_ + 1) - 1);
    return powers_vanish(companion_matrix({moving, index_range(1, q_), mat()}) / kLargestRoot);
  }

  double evaluate(const mat& parameters, mat* gradient) const {
    checkpoint();
    if (!parameters.is_finite() || !is_invertible(parameters)) return -arma::datum::inf;
    const mat root = parameters.tail_cols(n_);
    std::vector<mat> impacts{root};
    for (uword lag = 1; lag <= q_; ++lag) impacts.push_back(times(moving(parameters, lag), root));
    mat factor = covariance(impacts);
    if (!band_cholesky(factor)) return -arma::datum::inf;
    const vec left = arma::vectorise(current_ - times(parameters.head_cols(known_.n_rows), known_));
    const vec solved = band_solve(factor, left);
    if (gradient != nullptr) {
      const std::vector<mat> slopes = impact_slopes(impacts, band_inverse(factor), solved);
      *gradient = times_transposed(arma::reshape(solved, arma::size(current_)), known_);
      mat of_root = slopes[0];
      for (uword lag = 1; lag <= q_; ++lag) {
        *gradient = arma::join_rows(*gradient, times_transposed(slopes[lag], root));
        of_root += times(moving(parameters, lag).t(), slopes[lag]);
      }
      *gradient = arma::join_rows(*gradient, of_root);
    }
    const double mahalanobis = arma::accu(left % solved);
    const double half_log_det = arma::accu(arma::log(factor.row(0)));
    const double log_volatility = arma::accu(arma::log(volatility_));
    return -(left.n_elem * std::log(2 * arma::datum::pi) + mahalanobis) / 2 - half_log_det -
           n_ * log_volatility;
  }

 private:
  uword first_of(uword lag) const { return known_.n_rows + (lag - 1) * n_; }
  mat moving(const mat& parameters, uword lag) const {
    return parameters.cols(first_of(lag), first_of(lag + 1) - 1);
  }

  // The shock of row t - age joins row t to row t - lag. This visits each entry of the band that it
  // adds to: its place there, its place in the block, and the weight that the volatility gives it.
  template <class Visit>
  void each_entry(uword age, uword lag, const Visit& visit) const {
    for (uword t = 0; t < volatility_.n_elem; ++t) {
      if (lag > depth_[t]) continue;
      const double shock = volatility_[t - std::min(age, depth_[t])];
      const double weight = shock * shock / (volatility_[t] * volatility_[t - lag]);
      for (uword j = 0; j < n_; ++j) {
        for (uword i = lag == 0 ? j : 0; i < n_; ++i)
          visit(lag * n_ + i - j, (t - lag) * n_ + j, i + j * n_, weight);
      }
    }
  }

  mat covariance(const std::vector<mat>& impacts) const {
    mat band(n_ * (q_ + 1), current_.n_elem, arma::fill::zeros);
    for (uword age = 0; age <= q_; ++age) {
      for (uword lag = 0; lag <= age; ++lag) {
        const mat block = times_transposed(impacts[age], impacts[age - lag]);
        each_entry(age, lag, [&](uword below, uword column, uword entry, double weight) {
          band.at(below, column) += weight * block[entry];
        });
      }
    }
    return band;
  }

  std::vector<mat> impact_slopes(const std::vector<mat>& impacts, const mat& inverse,
                                 const vec& solved) const {
    std::vector<mat> slopes(q_ + 1, mat(n_, n_, arma::fill::zeros));
    for (uword age = 0; age <= q_; ++age) {
      for (uword lag = 0; lag <= age; ++lag) {
        mat block(n_, n_, arma::fill::zeros);
        each_entry(age, lag, [&](uword below, uword column, uword entry, double weight) {
          block[entry] += (below == 0 ? weight / 2 : weight) *
                          (solved[column + below] * solved[column] - inverse.at(below, column));
        });
        slopes[age] += times(block, impacts[age - lag]);
        slopes[age - lag] += times(block.t(), impacts[age]);
      }
    }
    return slopes;
  }

  uword n_;
  uword q_;
  vec volatility_;  // by row, its volatility
  uvec depth_;      // by row, how many of the q before it are in its segment
  mat known_;
  mat current_;
};

// Lagged shocks nearly repeat the lagged series, so a ridge keeps this defined.
mat ridge_inverse(mat gram, double ridge) {
  gram.diag() += ridge * (gram.diag() + 1);
  const mat inverse = whitener_of(gram);
  return times(inverse.t(), inverse);
}

// Hannan and Rissanen's estimate.
mat regress_rows(const mat& response, const mat& regressors, const mat& free) {
  const mat gram = times_transposed(regressors, regressors);
  const mat moments = times_transposed(response, regressors);
  mat coefficients(arma::size(free), arma::fill::zeros);
  for (uword i = 0; i < free.n_rows; ++i) {
    const uvec row{i};
    const uvec used = arma::find(free.row(i));
    if (used.is_empty()) continue;
    coefficients(row, used) = times(moments(row, used), ridge_inverse(gram(used, used), 1e-9));
  }
  const mat errors = response - times(coefficients, regressors);
  return arma::join_rows(coefficients,
                         lower_cholesky(times_transposed(errors, errors) / errors.n_cols));
}

// The inverse curvature of that regression, which is the search's first guess.
mat regression_covariance(const mat& regressors, const mat& root, const uvec& places) {
  const uword width = regressors.n_rows + root.n_rows;
  mat gram = arma::resize(times_transposed(regressors, regressors), width, width);
  for (uword j = regressors.n_rows; j < width; ++j) gram(j, j) = 2.0 * regressors.n_cols;
  const mat curvature = arma::kron(gram, ridge_inverse(times_transposed(root, root), 1e-12));
  return ridge_inverse(curvature(places, places), kVarmaGuessRidge);
}

VarmaFit maximise_likelihood(const VarmaLikelihood& likelihood, mat parameters, const uvec& places,
                             const mat& guess) {
  const Objective objective = [&](const vec& point, vec* gradient) {
    parameters(places) = point;
    mat slopes(arma::size(parameters), arma::fill::zeros);
    const double value = likelihood.evaluate(parameters, gradient == nullptr ? nullptr : &slopes);
    if (gradient != nullptr) *gradient = slopes(places);
    return value;
  };
  const Maximum best =
      maximise(objective, parameters(places), guess, kMostVarmaIterations, kVarmaTolerance);
  parameters(places) = best.point;
  return {parameters, best.value, best.converged};
}

}  // namespace

VarmaFit fit_varma(const VarData& data, const mat& free, const mat& guess,
                   std::vector<mat> starts) {
  const uword n = data.n_series();
  const VarmaLikelihood likelihood(data, (free.n_cols - data.n_regressors()) / n);
  const mat regressors = likelihood.regressors(guess.cols(data.rows));
  starts.push_back(regress_rows(likelihood.current(), regressors, free));
  const mat mask = arma::join_rows(free, mat(arma::trimatl(arma::ones(n, n))));
  const uvec places = arma::find(mask);
  const mat covariance = regression_covariance(regressors, starts.back().tail_cols(n), places);
  VarmaFit best{mat(), -arma::datum::inf, false};
  for (mat& start : starts) {
    start %= mask;
    if (!start.is_finite()) continue;
    while (!likelihood.is_invertible(start))
      start.cols(data.n_regressors(), free.n_cols - 1) *= kStartShrinkage;
    VarmaFit fit = maximise_likelihood(likelihood, start, places, covariance);
    if (fit.log_likelihood > best.log_likelihood) best = std::move(fit);
  }
  if (best.parameters.is_empty()) throw NumericError("The ARMA model fits these series exactly.");
  return best;
}

}  // namespace varcause
