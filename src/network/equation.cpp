#include "network/equation.h"

#include "numeric/interrupt.h"

namespace varcause {
namespace {

// The search continues until gains fall to the minimum size of a link divided by this. A larger
// value takes more steps; a smaller one credits small links' effects to others.
constexpr int kSearchMargin = 3;
// It stops when the degrees of freedom have fallen by this factor. A larger one overfits short
// samples; a smaller one misses links in them.
constexpr int kMostDfReduction = 2;

// Consecutive lags of one source of variation (a rival): a series, a factor or a term.
struct Candidate {
  uword rival = 0;
  Block block;
  double gain = 0;
  double net_gain = -arma::datum::inf;
};

class SourceSearch {
 public:
  SourceSearch(const Pool& pool, const Rivals& rivals, uword effect)
      : pool_(pool),
        n_(pool.n_series()),
        n_factors_(rivals.factor_weights.n_cols),
        effect_(effect),
        own_(pool, pool.current(effect), own_shares(pool, rivals, effect)),
        steps_(n_ + n_factors_) {
    own_.add(own_lags_of(pool, effect));
    for (uword j = 0; j < n_; ++j) {
      if (j != effect && rivals.allowed_now.at(effect, j) != 0)
        steps_[j].push_back(pool.current(j));
      for (uword l = 0; j != effect && l < pool.n_lags(); ++l) {
        if (rivals.allowed.at(effect, pool.lagged(l, j)) != 0)
          steps_[j].push_back(pool.lagged(l, j));
      }
    }
    for (uword k = 0; k < n_factors_; ++k) {
      for (uword step = 0; step <= pool.n_lags(); ++step) {
        // The pool holds the factors' current values after their lags.
        const uword block = (step + pool.n_lags()) % (pool.n_lags() + 1);
        steps_[n_ + k].push_back(pool.extra(block * n_factors_ + k));
      }
    }
    steps_.insert(steps_.end(), rivals.terms.begin(), rivals.terms.end());
  }

  Equation run(double least_share) {
    Equation equation{vec(n_, arma::fill::zeros),
                      vec(n_, arma::fill::zeros),
                      vec(n_, arma::fill::zeros),
                      vec(n_, arma::fill::ones),
                      {},
                      own_lags_of(pool_, effect_)};
    step_forward(least_share);
    step_back();
    const BlockRegression full = with([](const Candidate&) { return true; });
    const auto is_factor = [this](const Candidate& candidate) {
      return candidate.rival >= n_ && candidate.rival < n_ + n_factors_;
    };
    Block factors;
    for (const Candidate& candidate : chosen_) {
      if (is_factor(candidate))
        factors.insert(factors.end(), candidate.block.begin(), candidate.block.end());
    }
    equation.factor_gain = own_.gain(factors);
    equation.df = full.df();
    for (uword j = 0; j < n_; ++j) {
      equation.gain[j] = best_candidate(full, j, steps_[j]).gain;
      const Candidate lead = best_candidate(own_, j, past_of(steps_[j]));
      equation.lead[j] = lead.gain;
      equation.lead_df[j] = std::max<uword>(lead.block.size(), 1);
    }
    for (const Candidate& candidate : chosen_) {
      for (const uword variable : past_of(candidate.block)) equation.past.push_back(variable);
      if (candidate.rival >= n_) continue;
      equation.gain_alone[candidate.rival] = own_.gain(candidate.block);
      equation.gain[candidate.rival] = without(candidate).gain(candidate.block);
      if (outlasts_terms(candidate)) equation.sources.push_back(describe(candidate));
    }
    return equation;
  }

 private:
  static vec own_shares(const Pool& pool, const Rivals& rivals, uword effect) {
    vec shares(pool.gram().n_rows, arma::fill::zeros);
    const uword count = rivals.factor_weights.n_cols;
    for (uword k = 0; k < count; ++k)
      shares[pool.extra(pool.n_lags() * count + k)] = rivals.factor_weights.at(effect, k);
    return shares;
  }

  bool is_current(uword variable) const {
    return (variable >= pool_.current(0) && variable < pool_.term(0)) ||
           variable >= pool_.extra(pool_.n_lags() * n_factors_);
  }

  Block past_of(const Block& block) const {
    return {block.begin() + (!block.empty() && is_current(block[0]) ? 1 : 0), block.end()};
  }

  // Terms are taken whole, and were not searched for here.
  double penalty(uword rival, uword size) const {
    return rival < n_ + n_factors_ ? link_penalty(pool_, size)
                                   : size * std::log(pool_.df()) / pool_.df();
  }

  // Among the blocks that start at the first step or the second.
  Candidate best_candidate(const BlockRegression& regression, uword rival, const Block& steps) {
    const bool whole = rival >= n_ + n_factors_;
    Candidate best{rival, {}};
    for (uword first = 0; first < (whole ? 1 : std::min<uword>(steps.size(), 2)); ++first) {
      regression.running_gains(&steps[first], steps.size() - first, gains_);
      for (uword size = whole ? steps.size() : 1; size <= gains_.size(); ++size) {
        const double net_gain = gains_[size - 1] - penalty(rival, size);
        if (net_gain <= best.net_gain) continue;
        best.block.assign(&steps[first], &steps[first] + size);
        best.gain = gains_[size - 1];
        best.net_gain = net_gain;
      }
    }
    return best;
  }

  template <class Keep>
  BlockRegression with(const Keep& keep, bool only_past = false) const {
    BlockRegression regression = own_;
    for (const Candidate& candidate : chosen_) {
      if (keep(candidate)) regression.add(only_past ? past_of(candidate.block) : candidate.block);
    }
    return regression;
  }

  BlockRegression without(const Candidate& left_out, bool only_past = false) const {
    return with([&](const Candidate& candidate) { return candidate.rival != left_out.rival; },
                only_past);
  }

  void step_forward(double least_share) {
    BlockRegression regression = own_;
    std::vector<bool> taken(steps_.size());
    double largest = 0;
    while (chosen_.size() < kMostSources && regression.df() > pool_.df() / kMostDfReduction) {
      checkpoint();
      Candidate best;
      for (uword rival = 0; rival < steps_.size(); ++rival) {
        if (taken[rival]) continue;
        Candidate candidate = best_candidate(regression, rival, steps_[rival]);
        if (candidate.net_gain > best.net_gain) best = std::move(candidate);
      }
      // Links well below the least size still go in, lest their effect be credited to others.
      if (!(best.net_gain > 0) || best.gain < largest * least_share / kSearchMargin) return;
      if (best.rival < n_) largest = std::max(largest, best.gain);
      regression.add(best.block);
      taken[best.rival] = true;
      chosen_.push_back(std::move(best));
    }
  }

  void step_back() {
    while (!chosen_.empty()) {
      for (Candidate& candidate : chosen_)
        candidate.net_gain = without(candidate).gain(candidate.block) -
                             penalty(candidate.rival, candidate.block.size());
      const auto weakest = std::min_element(
          chosen_.begin(), chosen_.end(),
          [](const Candidate& a, const Candidate& b) { return a.net_gain < b.net_gain; });
      if (weakest->net_gain > 0) return;
      chosen_.erase(weakest);
    }
  }

  // The step and the coefficient of the block's most significant variable.
  std::pair<uword, double> strongest(const BlockRegression& regression, const Block& block) const {
    if (block.empty()) return {0, 0};
    const mat estimates = regression.estimates(block);
    const uword best = arma::abs(estimates.col(1)).index_max();
    return {is_current(block[best]) ? 0 : block[best] / n_ + 1, estimates.at(best, 0)};
  }

  // A series can stand in for several terms that are each too faint to be chosen beside it.
  bool outlasts_terms(const Candidate& candidate) const {
    BlockRegression regression = without(candidate);
    for (uword rival = n_ + n_factors_; rival < steps_.size(); ++rival)
      regression.add(steps_[rival]);
    return regression.gain(candidate.block) > penalty(candidate.rival, candidate.block.size());
  }

  Source describe(const Candidate& candidate) const {
    const BlockRegression others = without(candidate);
    const BlockRegression earlier = without(candidate, true);
    const Block lags = past_of(candidate.block);
    const auto [step, estimate] = strongest(others, candidate.block);
    const auto [lagged_step, lagged_estimate] = strongest(earlier, lags);
    return {candidate.rival,
            step,
            estimate,
            static_cast<uword>(candidate.block.size()),
            others.gain(candidate.block) - others.gain(lags),
            earlier.gain(lags),
            lagged_step,
            lagged_estimate};
  }

  const Pool& pool_;
  uword n_;
  uword n_factors_;
  uword effect_;
  BlockRegression own_;
  std::vector<Block> steps_;  // by rival: its current value, then its lags
  std::vector<Candidate> chosen_;
  std::vector<double> gains_;
};

}  // namespace

double link_penalty(const Pool& pool, uword n_coefficients) {
  return (n_coefficients * std::log(pool.df()) + 2 * std::log(pool.n_series())) / pool.df();
}

Block own_lags_of(const Pool& pool, uword series) {
  Block lags;
  for (uword l = 0; l < pool.n_lags(); ++l) lags.push_back(pool.lagged(l, series));
  return lags;
}

Equation search_equation(const Pool& pool, const Rivals& rivals, uword effect, double least_share) {
  return SourceSearch(pool, rivals, effect).run(least_share);
}

}  // namespace varcause
