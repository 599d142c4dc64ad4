#include "hidden/filter.h"

#include <algorithm>

#include "hidden/small.h"
#include "numeric/dense.h"
#include "numeric/interrupt.h"

namespace varcause {
namespace {

constexpr double kHalfLogTwoPi = 0.9189385332046727;
// The gradient reuses the branches of as many final rows as fit here, and computes the rest again.
// More bytes save time and cost memory in every thread.
constexpr std::size_t kBranchBytes = 1 << 22;

// Element c lists, for each of `count` equations from `first`, its entry of the equations x
// components matrices under combination c.
std::vector<std::vector<uword>> combinations(const HiddenModel& model, uword first, uword count) {
  std::vector<std::vector<uword>> all{{}};
  for (uword e = first; e < first + count; ++e) {
    std::vector<std::vector<uword>> longer;
    for (uword m = 0; m < model.n_components(); ++m) {
      for (const std::vector<uword>& entries : all) {
        longer.push_back(entries);
        longer.back().push_back(e + m * model.n_equations());
      }
    }
    all = std::move(longer);
  }
  return all;
}

// Step t sees row t, which depends on the hidden vector z of the row before. The prior of z is a
// mixture over the hidden shocks' components, and the likelihood one over the observed shocks'.
template <uword Z>
class Filter {
  using Vector = SmallVector<Z>;
  using Matrix = SmallMatrix<Z>;

  struct Belief {
    Vector mean;
    Matrix covariance;
  };
  // A Gaussian factor of z, in information form.
  struct Factor {
    std::vector<uword> entries;
    double log_height = 0;
    double width = 1;
    Vector linear = {};
    Matrix precision = {};
    Vector mean = {};  // priors only
  };
  struct Branch {
    double weight;
    double width;
    Belief belief;
  };
  struct Row {
    Branch* first;
    Branch* last;

    Branch* begin() const { return first; }
    Branch* end() const { return last; }
  };
  // Weighted moments of z about the collapsed mean, under a signed measure.
  struct Tilt {
    double mass = 0;
    Vector first = {};
    Matrix second = {};

    void add(const Tilt& other) {
      mass += other.mass;
      first += other.first;
      second += other.second;
    }
  };

 public:
  Filter(const HiddenData& data, const HiddenModel& model)
      : data_(data),
        model_(model),
        x_(model.n_observed()),
        known_part_(times(model.known, data.known)),
        heights_(arma::log(model.weights) - arma::log(model.variances) / 2 - kHalfLogTwoPi),
        precisions_(1 / model.variances),
        loadings_(x_),
        beliefs_(data.n_rows()),
        likelihoods_with_(heights_.n_elem) {
    for (uword j = 0; j < Z; ++j) {
      for (uword e = 0; e < x_; ++e) loadings_[e][j] = model.hidden.at(e, j);
      for (uword i = 0; i < Z; ++i) transition_(i, j) = model.hidden.at(x_ + i, j);
    }
    for (std::vector<uword>& entries : combinations(model, x_, Z))
      priors_.push_back({std::move(entries)});
    for (std::vector<uword>& entries : combinations(model, 0, x_)) {
      Factor factor{std::move(entries)};
      for (uword e = 0; e < x_; ++e) {
        factor.precision += outer(loadings_[e], loadings_[e]) * precisions_[factor.entries[e]];
        likelihoods_with_[factor.entries[e]].push_back(likelihoods_.size());
      }
      likelihoods_.push_back(std::move(factor));
    }
    residuals_.resize(x_);
  }

  FilterResult run(uword blocks) {
    FilterResult result{vec(data_.n_rows()), mat()};
    const std::size_t room = blocks > 0 ? kBranchBytes / (sizeof(Branch) * n_branches()) : 1;
    first_kept_ = data_.n_rows() - std::clamp<std::size_t>(room, 1, data_.n_rows());
    branches_.resize((data_.n_rows() - first_kept_) * n_branches());
    for (uword t = 0; t < data_.n_rows(); ++t) {
      if (t % 64 == 63) checkpoint();
      predict(t);
      result.log_likelihood[t] = branch(t);
      beliefs_[t] = collapse(t);
    }
    if (blocks > 0) result.scores = differentiate(blocks);
    return result;
  }

 private:
  std::size_t n_branches() const { return priors_.size() * likelihoods_.size(); }

  // The rows before the first kept one borrow its place.
  Row branches_of(uword t) {
    Branch* first = branches_.data() + (std::max(t, first_kept_) - first_kept_) * n_branches();
    return {first, first + n_branches()};
  }

  // Everything is measured from the predicted mean, which keeps the exponents small.
  void predict(uword t) {
    Matrix spread = Matrix::diagonal(kInitialVariance);
    origin_ = {};
    if (!data_.starts[t]) {
      origin_ = transition_ * beliefs_[t - 1].mean;
      for (uword i = 0; i < Z; ++i) origin_[i] += known_part_.at(x_ + i, t - 1);
      spread = transition_ * beliefs_[t - 1].covariance * transition_.transposed();
    }
    for (Factor& prior : priors_) {
      prior.precision = spread;
      prior.mean = {};
      double weight = 1;
      for (uword i = 0; i < Z; ++i) {
        weight *= model_.weights[prior.entries[i]];
        if (data_.starts[t]) continue;
        prior.mean[i] = model_.means[prior.entries[i]];
        prior.precision(i, i) += model_.variances[prior.entries[i]];
      }
      prior.width = weight / std::sqrt(prior.precision.invert());
      prior.linear = prior.precision * prior.mean;
      prior.log_height = -inner(prior.linear, prior.mean) / 2;
    }
    for (uword e = 0; e < x_; ++e)
      residuals_[e] = data_.current.at(e, t) - known_part_.at(e, t) - inner(loadings_[e], origin_);
  }

  // Fills the branches' posteriors and normalised weights, and returns the row's log-likelihood.
  double branch(uword t) {
    const Row row = branches_of(t);
    double largest = -arma::datum::inf;
    Branch* next = row.begin();
    for (Factor& likelihood : likelihoods_) {
      likelihood.log_height = 0;
      likelihood.linear = {};
      for (uword e = 0; e < x_; ++e) {
        const uword entry = likelihood.entries[e];
        const double distance = residuals_[e] - model_.means[entry];
        likelihood.log_height += heights_[entry] - distance * distance * precisions_[entry] / 2;
        likelihood.linear += loadings_[e] * (distance * precisions_[entry]);
      }
      for (const Factor& prior : priors_) {
        Branch& branch = *next++;
        const Vector linear = prior.linear + likelihood.linear;
        branch.belief.covariance = prior.precision + likelihood.precision;
        branch.width = prior.width / std::sqrt(branch.belief.covariance.invert());
        branch.belief.mean = branch.belief.covariance * linear;
        branch.weight =
            prior.log_height + likelihood.log_height + inner(linear, branch.belief.mean) / 2;
        largest = std::max(largest, branch.weight);
      }
    }
    double total = 0;
    for (Branch& branch : row) {
      total += branch.weight =
          branch.weight < largest - 36 ? 0 : branch.width * std::exp(branch.weight - largest);
    }
    const double inverse = 1 / total;
    for (Branch& branch : row) branch.weight *= inverse;
    return largest + std::log(total);
  }

  Belief collapse(uword t) {
    Belief belief{};
    for (const Branch& branch : branches_of(t)) {
      belief.mean += branch.belief.mean * branch.weight;
      belief.covariance +=
          (branch.belief.covariance + outer(branch.belief.mean, branch.belief.mean)) *
          branch.weight;
    }
    belief.covariance += outer(belief.mean, belief.mean) * -1;
    belief.mean += origin_;
    return belief;
  }

  // Reverse-mode differentiation. Later rows depend on this step only through the collapsed
  // moments, so to first order they add the expectation of a quadratic phi(z), given by `adjoint`.
  // The derivative of log Z + E[phi] for any parameter is the expectation of its ordinary score
  // under the posterior times 1 + phi - E[phi]. Scores are quadratic, so two moments per factor
  // suffice.
  void tilt(uword t, const Belief& adjoint, std::vector<Tilt>& of_priors,
            std::vector<Tilt>& of_likelihoods) {
    const Vector centre = beliefs_[t].mean + origin_ * -1;
    const double average = inner(adjoint.covariance, beliefs_[t].covariance);
    std::fill(of_priors.begin(), of_priors.end(), Tilt{});
    const Branch* next = branches_of(t).begin();
    for (Tilt& of_likelihood : of_likelihoods) {
      Tilt sum;
      for (Tilt& of_prior : of_priors) {
        const Branch& branch = *next++;
        if (branch.weight == 0) continue;
        const Vector offset = branch.belief.mean + centre * -1;
        const Matrix& covariance = branch.belief.covariance;
        const Vector quadratic_part = adjoint.covariance * offset;
        const double mass = branch.weight * (1 + inner(adjoint.mean + quadratic_part, offset) +
                                             inner(adjoint.covariance, covariance) - average);
        const Vector shift = covariance * (adjoint.mean + quadratic_part * 2) * branch.weight;
        const Vector first = offset * mass + shift;
        const Tilt part{mass, first,
                        covariance * mass +
                            covariance * adjoint.covariance * covariance * (2 * branch.weight) +
                            outer(first, offset) + outer(offset, shift)};
        of_prior.add(part);
        sum.add(part);
      }
      of_likelihood = sum;
    }
  }

  void score_observed(uword t, const std::vector<Tilt>& of_likelihoods,
                      HiddenModel& gradient) const {
    const Vector centre = beliefs_[t].mean + origin_ * -1;
    for (uword e = 0; e < x_; ++e) {
      const Vector loading = loadings_[e];
      double of_level = 0;
      for (uword entry = e; entry < heights_.n_elem; entry += x_ + Z) {
        Tilt moments;
        for (const uword b : likelihoods_with_[entry]) moments.add(of_likelihoods[b]);
        const double distance = residuals_[e] - inner(loading, centre) - model_.means[entry];
        const double precision = precisions_[entry];
        const double shock = moments.mass * distance - inner(loading, moments.first);
        const Vector with_z = moments.first * distance + moments.second * loading * -1;
        const double square = shock * distance - inner(loading, with_z);
        gradient.weights[entry] += moments.mass;
        gradient.means[entry] += precision * shock;
        gradient.variances[entry] += precision * (precision * square - moments.mass) / 2;
        for (uword j = 0; j < Z; ++j)
          gradient.hidden.at(e, j) += precision * (with_z[j] + shock * beliefs_[t].mean[j]);
        of_level += precision * shock;
      }
      for (uword j = 0; j < data_.known.n_rows; ++j)
        gradient.known.at(e, j) += of_level * data_.known.at(j, t);
    }
  }

  // Returns the adjoint of the belief of the row before.
  Belief score_hidden(uword t, const std::vector<Tilt>& of_priors, HiddenModel& gradient) const {
    Belief predicted{};
    for (uword a = 0; a < priors_.size(); ++a) {
      const Factor& prior = priors_[a];
      const Tilt& moments = of_priors[a];
      const Vector offset = beliefs_[t].mean + (origin_ + prior.mean) * -1;
      const Vector first = moments.first + offset * moments.mass;
      const Matrix second = moments.second + outer(first, offset) + outer(offset, moments.first);
      const Vector of_mean = prior.precision * first;
      const Matrix of_covariance =
          (prior.precision * second * prior.precision + prior.precision * -moments.mass) * 0.5;
      predicted.mean += of_mean;
      predicted.covariance += of_covariance;
      for (uword i = 0; i < Z; ++i) {
        gradient.weights[prior.entries[i]] += moments.mass;
        gradient.means[prior.entries[i]] += of_mean[i];
        gradient.variances[prior.entries[i]] += of_covariance(i, i);
      }
    }
    const Belief& before = beliefs_[t - 1];
    const Matrix of_transition = outer(predicted.mean, before.mean) +
                                 predicted.covariance * transition_ * before.covariance * 2;
    for (uword i = 0; i < Z; ++i) {
      for (uword j = 0; j < Z; ++j) gradient.hidden.at(x_ + i, j) += of_transition(i, j);
      for (uword j = 0; j < data_.known.n_rows; ++j)
        gradient.known.at(x_ + i, j) += predicted.mean[i] * data_.known.at(j, t - 1);
    }
    return {transition_.transposed() * predicted.mean,
            transition_.transposed() * predicted.covariance * transition_};
  }

  mat differentiate(uword blocks) {
    const mat excess = model_.variances.each_col() - variance_floors(data_, Z);
    const HiddenModel zero{0 * model_.known, 0 * model_.hidden, 0 * excess, 0 * excess, 0 * excess};
    std::vector<Tilt> of_priors(priors_.size());
    std::vector<Tilt> of_likelihoods(likelihoods_.size());
    mat scores(zero.known.n_elem + zero.hidden.n_elem + 3 * excess.n_elem, blocks);
    Belief adjoint{};
    uword t = data_.n_rows();
    for (uword block = blocks; block-- > 0;) {
      HiddenModel gradient = zero;
      while (t > std::size_t{data_.n_rows()} * block / blocks) {
        if (--t % 64 == 0) checkpoint();
        predict(t);
        if (t < first_kept_) branch(t);
        tilt(t, adjoint, of_priors, of_likelihoods);
        score_observed(t, of_likelihoods, gradient);
        adjoint = data_.starts[t] ? Belief{} : score_hidden(t, of_priors, gradient);
      }
      gradient.weights -= model_.weights.each_col() % arma::sum(gradient.weights, 1);
      scores.col(block) = arma::vectorise(
          arma::join_rows(arma::join_rows(gradient.known, gradient.hidden), gradient.weights,
                          gradient.means, gradient.variances % excess));
    }
    return scores;
  }

  const HiddenData& data_;
  const HiddenModel& model_;
  uword x_;
  mat known_part_;
  mat heights_;
  mat precisions_;
  std::vector<Vector> loadings_;
  Matrix transition_{};
  std::vector<Belief> beliefs_;
  std::vector<Factor> priors_;
  std::vector<Factor> likelihoods_;
  std::vector<std::vector<uword>> likelihoods_with_;  // for each entry, those that have it
  std::vector<Branch> branches_;
  uword first_kept_ = 0;
  std::vector<double> residuals_;
  Vector origin_{};
};

// Without hidden series the equations separate, and each row is a product of mixtures.
vec independent_rows(const HiddenData& data, const HiddenModel& model) {
  const mat shocks = data.current - times(model.known, data.known);
  vec rows(data.n_rows(), arma::fill::zeros);
  for (uword e = 0; e < shocks.n_rows; ++e) {
    mat terms(data.n_rows(), model.n_components());
    for (uword m = 0; m < terms.n_cols; ++m) {
      const double variance = model.variances(e, m);
      terms.col(m) = std::log(model.weights(e, m) / std::sqrt(variance)) - kHalfLogTwoPi -
                     arma::square(shocks.row(e).t() - model.means(e, m)) / (2 * variance);
    }
    const vec largest = arma::max(terms, 1);
    rows += largest + arma::log(arma::sum(arma::exp(terms.each_col() - largest), 1));
  }
  return rows;
}

}  // namespace

FilterResult run_filter(const HiddenData& data, const HiddenModel& model, uword blocks) {
  switch (model.n_hidden()) {
    case 0:
      return {independent_rows(data, model), mat()};
    case 1:
      return Filter<1>(data, model).run(blocks);
    case 2:
      return Filter<2>(data, model).run(blocks);
    case 3:
      return Filter<3>(data, model).run(blocks);
    case kMaxFilteredHidden:
      return Filter<kMaxFilteredHidden>(data, model).run(blocks);
    default:
      throw NumericError("The filter handles at most four hidden series.");
  }
}

}  // namespace varcause
