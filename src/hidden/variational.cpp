#include "hidden/variational.h"

#include "hidden/small.h"
#include "numeric/dense.h"
#include "numeric/interrupt.h"

namespace varcause {
namespace {

constexpr double kLogTwoPi = 1.8378770664093453;
// EM stops at this gain per row. A larger one stops on plateaus; a smaller one takes more steps.
constexpr double kBoundTolerance = 1e-6;

// out = op(a) op(b) for n x n matrices, where the blocks are too small to pay for a kernel call.
template <bool TransposeA, bool TransposeB>
void small_product(const double* a, const double* b, uword n, double* out) {
  for (uword j = 0; j < n; ++j) {
    for (uword i = 0; i < n; ++i) {
      double sum = 0;
      for (uword k = 0; k < n; ++k)
        sum += a[TransposeA ? k + i * n : i + k * n] * b[TransposeB ? j + k * n : k + j * n];
      out[i + j * n] = sum;
    }
  }
}

// A sum of logarithms that multiplies its terms for as long as the product stays in range.
class LogSum {
 public:
  void add(double factor) {
    product_ *= factor;
    if (product_ > 1e-100 && product_ < 1e100) return;
    total_ += std::log(std::exchange(product_, 1.0));
  }
  double value() const { return total_ + std::log(product_); }

 private:
  double total_ = 0;
  double product_ = 1;
};

// Nodes are the hidden vectors: one per row, and one before each unbroken segment. Row t joins
// nodes node_[t] - 1 and node_[t].
class Variational {
 public:
  Variational(const HiddenData& data, HiddenModel model)
      : data_(data),
        model_(std::move(model)),
        x_(model_.n_observed()),
        z_(model_.n_hidden()),
        node_(data.n_rows()),
        floors_(variance_floors(data, z_)),
        labels_(arma::repmat(arma::vectorise(model_.weights), 1, data.n_rows())) {
    uword nodes = 0;
    for (uword t = 0; t < node_.n_elem; ++t) node_[t] = (nodes += data.starts[t] ? 2 : 1) - 1;
    mean_.set_size(z_, nodes);
    covariance_.set_size(z_ * z_, nodes);
    cross_.set_size(z_ * z_, nodes);
  }

  // Updates the hidden series' posterior, then the labels', and returns the bound.
  double expect() {
    weigh_rows();
    mat targets = -times(model_.known, data_.known);
    targets.head_rows(x_) += data_.current;
    const double hidden_part = z_ == 0 ? 0 : smooth(targets - centre_);
    measure_residuals(targets);
    return hidden_part + update_labels();
  }

  // The mixtures given the coefficients, then the coefficients given the mixtures.
  void maximise() {
    const uword k = model_.n_equations();
    for (uword i = 0; i < labels_.n_rows; ++i) {
      const uword e = i % k;
      double count = 1e-300, sum = 0, squares = 0;
      for (uword t = 0; t < labels_.n_cols; ++t) {
        const double label = labels_.at(i, t);
        count += label;
        sum += label * residual_.at(e, t);
        squares += label * (residual_.at(e, t) * residual_.at(e, t) + spread_.at(e, t));
      }
      model_.weights[i] = count / labels_.n_cols;
      model_.means[i] = sum / count;
      model_.variances[i] =
          std::max(squares / count - model_.means[i] * model_.means[i], floors_[e]);
    }
    weigh_rows();
    const mat regressors =
        arma::join_cols(data_.known, pick_columns(mean_, node_ - 1), arma::ones(1, node_.n_elem));
    for (uword e = 0; e < k; ++e) update_equation(e, regressors);
  }

  VariationalFit result() const {
    const uvec diagonal = index_range(0, z_) * (z_ + 1);
    return {model_, {}, false, pick_columns(mean_, node_), covariance_(diagonal, node_)};
  }

 private:
  // Under the labels, each shock acts like one normal with this precision and centre.
  void weigh_rows() {
    const uword k = model_.n_equations();
    const mat inverse = 1 / model_.variances;
    precision_.set_size(k, labels_.n_cols);
    centre_.set_size(k, labels_.n_cols);
    for (uword t = 0; t < labels_.n_cols; ++t) {
      const double* labels = labels_.colptr(t);
      for (uword e = 0; e < k; ++e) {
        double precision = 0, weighted = 0;
        for (uword i = e; i < labels_.n_rows; i += k) {
          precision += labels[i] * inverse[i];
          weighted += labels[i] * inverse[i] * model_.means[i];
        }
        precision_.at(e, t) = precision;
        centre_.at(e, t) = weighted / precision;
      }
    }
  }

  // Fills the block-tridiagonal precision and its linear term. Equation e's shock is
  // targets(e, t) - hidden.row(e) * earlier node, plus the later node's own entry if e is hidden.
  void assemble(const mat& targets) {
    mean_.zeros();
    covariance_.zeros();
    cross_.zeros();
    for (uword t = 0; t < node_.n_elem; ++t) {
      const uword later = node_[t];
      double* block = covariance_.colptr(later - 1);
      for (uword i = 0; data_.starts[t] && i < z_; ++i) block[i * (z_ + 1)] += 1 / kInitialVariance;
      for (uword e = 0; e < x_ + z_; ++e) {
        const double precision = precision_.at(e, t);
        for (uword i = 0; i < z_; ++i) {
          const double weighted = precision * model_.hidden.at(e, i);
          mean_.at(i, later - 1) += weighted * targets.at(e, t);
          for (uword j = 0; j < z_; ++j) block[i + j * z_] += weighted * model_.hidden.at(e, j);
          if (e >= x_) cross_.at(i + (e - x_) * z_, later - 1) = weighted;
        }
        if (e < x_) continue;
        covariance_.at((e - x_) * (z_ + 1), later) += precision;
        mean_.at(e - x_, later) -= precision * targets.at(e, t);
      }
    }
  }

  // Eliminates forwards and substitutes backwards, in time linear in the rows. Afterwards cross_
  // holds each node's covariance with the next. Returns the entropy plus the initial nodes' prior.
  double smooth(const mat& targets) {
    assemble(targets);
    const uword nodes = mean_.n_cols;
    const uword size = z_ * z_;
    vec gain(size), scratch(size), solved(z_);
    LogSum determinants;
    for (uword s = 0; s < nodes; ++s) {
      double* inverse = covariance_.colptr(s);
      determinants.add(small_inverse(inverse, z_));
      small_product<false, false>(inverse, cross_.colptr(s), z_, gain.memptr());
      small_product<true, false>(cross_.colptr(s), gain.memptr(), z_, scratch.memptr());
      solved.zeros();
      for (uword j = 0; j < z_; ++j) {
        for (uword i = 0; i < z_; ++i) {
          solved[i] += inverse[i + j * z_] * mean_.at(j, s);
          if (s + 1 == nodes) continue;
          mean_.at(j, s + 1) += gain[i + j * z_] * mean_.at(i, s);
          covariance_.at(i + j * z_, s + 1) -= scratch[i + j * z_];
        }
      }
      std::copy_n(solved.memptr(), z_, mean_.colptr(s));
      std::copy_n(gain.memptr(), size, cross_.colptr(s));
    }
    for (uword s = nodes - 1; s-- > 0;) {
      std::copy_n(cross_.colptr(s), size, gain.memptr());
      small_product<false, false>(gain.memptr(), covariance_.colptr(s + 1), z_, cross_.colptr(s));
      small_product<false, true>(cross_.colptr(s), gain.memptr(), z_, scratch.memptr());
      for (uword j = 0; j < z_; ++j) {
        for (uword i = 0; i < z_; ++i) {
          mean_.at(i, s) += gain[i + j * z_] * mean_.at(j, s + 1);
          covariance_.at(i + j * z_, s) += scratch[i + j * z_];
        }
      }
    }
    double total = (nodes * z_ * (1 + kLogTwoPi) - determinants.value()) / 2;
    for (uword t = 0; t < node_.n_elem; ++t) {
      for (uword i = 0; data_.starts[t] && i < z_; ++i) {
        const double square =
            std::pow(mean_.at(i, node_[t] - 1), 2) + covariance_.at(i * (z_ + 1), node_[t] - 1);
        total -= (kLogTwoPi + std::log(kInitialVariance) + square / kInitialVariance) / 2;
      }
    }
    return total;
  }

  // Each shock's posterior mean and variance.
  void measure_residuals(const mat& targets) {
    residual_ = targets;
    spread_.zeros(arma::size(targets));
    for (uword t = 0; t < node_.n_elem; ++t) {
      const uword earlier = node_[t] - 1;
      for (uword e = 0; e < x_ + z_; ++e) {
        double& spread = spread_.at(e, t);
        for (uword i = 0; i < z_; ++i) {
          const double loading = model_.hidden.at(e, i);
          residual_.at(e, t) -= loading * mean_.at(i, earlier);
          for (uword j = 0; j < z_; ++j)
            spread += loading * model_.hidden.at(e, j) * covariance_.at(i + j * z_, earlier);
          if (e >= x_) spread -= 2 * loading * cross_.at(i + (e - x_) * z_, earlier);
        }
        if (e < x_) continue;
        residual_.at(e, t) += mean_.at(e - x_, earlier + 1);
        spread += covariance_.at((e - x_) * (z_ + 1), earlier + 1);
      }
    }
  }

  double update_labels() {
    const uword k = model_.n_equations();
    const mat heights = arma::log(model_.weights) - (kLogTwoPi + arma::log(model_.variances)) / 2;
    const mat steepness = 0.5 / model_.variances;
    double total = 0;
    LogSum sums;
    for (uword t = 0; t < labels_.n_cols; ++t) {
      double* labels = labels_.colptr(t);
      for (uword e = 0; e < k; ++e) {
        double largest = -arma::datum::inf;
        for (uword i = e; i < labels_.n_rows; i += k) {
          const double distance = residual_.at(e, t) - model_.means[i];
          labels[i] = heights[i] - steepness[i] * (distance * distance + spread_.at(e, t));
          largest = std::max(largest, labels[i]);
        }
        double sum = 0;
        for (uword i = e; i < labels_.n_rows; i += k)
          sum += labels[i] = labels[i] == largest ? 1 : std::exp(labels[i] - largest);
        for (uword i = e; i < labels_.n_rows; i += k) labels[i] /= sum;
        total += largest;
        sums.add(sum);
      }
    }
    return total + sums.value();
  }

  // Weighted least squares on expected moments. The last regressor shifts all components' means.
  void update_equation(uword e, const mat& regressors) {
    const uword q = data_.known.n_rows;
    const vec weights = precision_.row(e).t();
    mat response =
        (e < x_ ? mat(data_.current.row(e)) : mat(mean_(uvec{e - x_}, node_))) - centre_.row(e);
    const mat weighted = regressors.each_row() % weights.t();
    mat gram = times_transposed(weighted, regressors);
    mat moment = times_transposed(response, weighted);
    for (uword t = 0; t < node_.n_elem; ++t) {
      for (uword i = 0; i < z_; ++i) {
        for (uword j = 0; j < z_; ++j)
          gram.at(q + i, q + j) += weights[t] * covariance_.at(i + j * z_, node_[t] - 1);
        if (e >= x_) moment[q + i] += weights[t] * cross_.at(i + (e - x_) * z_, node_[t] - 1);
      }
    }
    const mat inverse = whitener_of(gram);
    const mat solution = times(times_transposed(moment, inverse), inverse);
    model_.known.row(e) = solution.head_cols(q);
    for (uword i = 0; i < z_; ++i) model_.hidden(e, i) = solution[q + i];
    model_.means.row(e) += solution[q + z_];
  }

  const HiddenData& data_;
  HiddenModel model_;
  uword x_;
  uword z_;
  uvec node_;
  vec floors_;
  mat labels_;                     // (equations x components) x rows
  mat precision_, centre_;         // equations x rows
  mat residual_, spread_;          // equations x rows
  mat mean_, covariance_, cross_;  // one node per column
};

}  // namespace

VariationalFit fit_variational(const HiddenData& data, HiddenModel start, uword iterations,
                               bool learn) {
  Variational state(data, std::move(start));
  std::vector<double> bounds{state.expect()};
  bool converged = false;
  while (!converged && bounds.size() <= iterations) {
    checkpoint();
    if (learn) state.maximise();
    const double bound = state.expect();
    if (!std::isfinite(bound)) throw NumericError("The variational bound is not finite.");
    converged = bound - bounds.back() < kBoundTolerance * data.n_rows();
    bounds.push_back(bound);
  }
  VariationalFit fit = state.result();
  fit.bounds = std::move(bounds);
  fit.converged = converged;
  return fit;
}

}  // namespace varcause
