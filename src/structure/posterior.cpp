#include "structure/posterior.h"

#include "numeric/dense.h"
#include "numeric/graph.h"
#include "numeric/interrupt.h"
#include "structure/prior.h"
#include "structure/problem.h"
#include "structure/roles.h"

namespace varcause {
namespace {

// The coefficient of a series with a unit root on its own level, if it corrects that. A wider prior
// favours the random walk; a narrower one misses other speeds of adjustment.
constexpr Normal kCorrection{-0.4, 0.09};
// The burn-in is one sweep for every so many that count, and at least the second. A longer one
// takes time; a shorter one leaves the start in the averages.
constexpr int kSweepsPerBurnIn = 5;
constexpr uword kLeastBurnIn = 20;
// For sample_graphs_here(). More chains take longer; fewer leave more Monte Carlo error.
constexpr int kInlineChains = 2;

class Chain {
 public:
  Chain(const Problem& problem, Stream& stream)
      : problem_(problem),
        stream_(stream),
        n_(problem.yy.n_rows),
        k_(problem.xx.n_rows),
        n_lags_(k_ / n_),
        prior_(n_, n_lags_, problem.rows, arma::any(problem.integrated)),
        own_prior_(n_, n_lags_),
        regression_(problem.xx),
        states_(std::size_t{k_} * n_, kZero),
        lags_in_(n_, n_, arma::fill::zeros),
        coefficients_(problem.start),
        x_residual_(problem.xy - times(problem.xx, problem.start)) {}

  void sweep() {
    ++sweeps_;
    draw_precision();
    for (uword effect = 0; effect < n_; ++effect) update_equation(effect);
    prior_.update(tally(), stream_);
    mat own(n_, n_lags_, arma::fill::zeros);
    for (uword c = 0; c < k_; ++c) {
      if (scale_of(c) == kOrdinary) own.at(c % n_, own_lag(c)) = coefficients_.at(c, c % n_);
    }
    own_prior_.update(own, stream_);
  }

  const mat& lags_in() const { return lags_in_; }

  // Adds the current state to sums laid out as sample_graphs() describes.
  void record(vec& sums) const {
    const Reachability reach(lags_in_);
    double* out = sums.memptr();
    for (const double lags : lags_in_) *out++ += lags > 0 ? 1 : 0;
    for (uword i = 0; i < n_ * n_; ++i) *out++ += reach.reaches(i / n_, i % n_) ? 1 : 0;
    for (uword c = 0; c < k_; ++c) {
      for (uword effect = 0; effect < n_; ++effect, ++out) {
        if (states_[effect * k_ + c] == kZero) continue;
        *out += 1;
        out[k_ * n_] +=
            coefficients_.at(c, effect) * problem_.shock_sd[effect] / problem_.shock_sd[c % n_];
      }
    }
    out += k_ * n_;
    for (uword i = 0; i < n_; ++i) *out++ += reach.is_source(i) ? 1 : 0;
  }

 private:
  // Wishart, by Bartlett's decomposition.
  void draw_precision() {
    mat scatter =
        problem_.yy - times(problem_.xy.t(), coefficients_) - times(coefficients_.t(), x_residual_);
    // The prior is about correlations alone, so it is centred on a draw of the current variances.
    for (uword i = 0; i < n_; ++i) {
      const double chi_square = 2 * stream_.gamma(std::max(problem_.rows / 2, 1.0));
      scatter.at(i, i) *= 1 + (problem_.prior_rows + n_) / chi_square;
    }
    const double df = problem_.rows + problem_.prior_rows + n_ + 1;
    mat bartlett(n_, n_, arma::fill::zeros);
    for (uword j = 0; j < n_; ++j) {
      bartlett.at(j, j) = std::sqrt(2 * stream_.gamma((df - j) / 2));
      for (uword i = j + 1; i < n_; ++i) bartlett.at(i, j) = stream_.normal();
    }
    const mat root = times(invert_lower(lower_cholesky(scatter)).t(), bartlett);
    precision_ = times_transposed(root, root);
  }

  Component& state(uword effect, uword c) { return states_[effect * k_ + c]; }
  Scale scale_of(uword c) const {
    return c < n_ && problem_.integrated[c] != 0 ? kLevel : kOrdinary;
  }
  Normal slab(Component component, uword c) const { return prior_.slab(component, scale_of(c)); }
  uword own_lag(uword c) const { return c / n_ - problem_.integrated[c % n_]; }
  bool is_candidate(uword effect, uword c) const {
    return c % n_ != effect && problem_.allowed.at(c, effect) != 0;
  }

  void set_state(uword effect, uword c, Component next) {
    const Component previous = std::exchange(state(effect, c), next);
    if (previous == next) return;
    if (previous != kZero) regression_.remove(c);
    if (next != kZero) regression_.add(c, slab(next, c));
    lags_in_.at(effect, c % n_) += (next != kZero ? 1 : 0) - (previous != kZero ? 1 : 0);
  }

  Context context_of(uword effect, uword c) {
    const uword cause = c % n_;
    if (lags_in_.at(effect, cause) > (state(effect, c) != kZero ? 1 : 0)) return kExistingEdge;
    if (problem_.required.at(effect, cause) != 0) return kRequiredEdge;
    return lags_in_.at(cause, effect) > 0 ? kFeedbackEdge : kNewEdge;
  }

  // Writes the log posterior odds, against zero, of the three other components.
  void weigh(uword effect, uword c, double* log_odds) {
    const Evidence evidence = regression_.evidence(c);
    const Context context = context_of(effect, c);
    for (const Component component : {kPositive, kNegative, kDiffuse}) {
      *log_odds++ = prior_.log_odds(component, c / n_, context) +
                    evidence.log_bayes_factor(slab(component, c));
    }
  }

  // Takes one coefficient out and puts one back anywhere. Without this move the chain would rarely
  // pass between two correlated causes that explain the same thing.
  void relocate(uword effect) {
    std::vector<uword> active;
    for (uword c = 0; c < k_; ++c) {
      if (state(effect, c) != kZero) active.push_back(c);
    }
    if (active.empty()) return;
    set_state(effect, active[stream_.below(active.size())], kZero);
    weights_.assign(std::size_t{3} * k_, -arma::datum::inf);
    for (uword c = 0; c < k_; ++c) {
      if (is_candidate(effect, c) && state(effect, c) == kZero) weigh(effect, c, &weights_[3 * c]);
    }
    const uword chosen = stream_.pick_by_log_weight(weights_);
    set_state(effect, chosen / 3, static_cast<Component>(chosen % 3 + 1));
  }

  // The own level is in or out. A relation needs it and another level at once, which single steps
  // would be slow to find, so it starts in.
  void weigh_own_level(uword effect) {
    // More sweeps use up the burn-in; fewer drop the level before its relation is found.
    constexpr uword kHeldSweeps = 8;
    std::array<double, 2> log_odds{
        0,
        problem_.log_correcting_odds + regression_.evidence(effect).log_bayes_factor(kCorrection)};
    if (sweeps_ <= kHeldSweeps || stream_.pick_by_log_weight(log_odds) == 1)
      regression_.add(effect, kCorrection);
  }

  // Given the other equations' residuals, with this equation's coefficients integrated out.
  void update_equation(uword effect) {
    checkpoint();
    x_residual_.col(effect) = problem_.xy.col(effect);
    regression_.reset(precision_.at(effect, effect), times(x_residual_, precision_.col(effect)));
    for (uword c = 0; c < k_; ++c) {
      if (c % n_ == effect && problem_.allowed.at(c, effect) != 0 && scale_of(c) == kOrdinary)
        regression_.add(c, own_prior_.at(effect, own_lag(c)));
      if (state(effect, c) != kZero) regression_.add(c, slab(state(effect, c), c));
    }
    if (scale_of(effect) == kLevel && problem_.allowed.at(effect, effect) != 0)
      weigh_own_level(effect);
    for (uword c = 0; c < k_; ++c) {
      if (!is_candidate(effect, c)) continue;
      std::array<double, kComponents> log_odds{};
      weigh(effect, c, &log_odds[1]);
      set_state(effect, c, static_cast<Component>(stream_.pick_by_log_weight(log_odds)));
    }
    relocate(effect);
    coefficients_.col(effect) = regression_.draw(stream_);
    for (uword c = 0; c < k_; ++c) {
      const double coefficient = coefficients_.at(c, effect);
      if (coefficient != 0) x_residual_.col(effect) -= coefficient * problem_.xx.col(c);
    }
  }

  GraphTally tally() const {
    GraphTally counts;
    counts.edges_at_lag.resize(n_lags_);
    for (uword effect = 0; effect < n_; ++effect) {
      for (uword cause = 0; cause < n_; ++cause) {
        for (uword c = cause; c < k_; c += n_) {
          const Component component = states_[effect * k_ + c];
          if (component == kZero) continue;
          ++counts.edges_at_lag[c / n_];
          const double value = coefficients_.at(c, effect);
          SizeTally& sizes = counts.sizes[scale_of(c)];
          (component == kDiffuse ? sizes.diffuse : sizes.typical)
              .push_back(component == kNegative ? -value : value);
        }
        const uword present = lags_in_.at(effect, cause) > 0 ? 1 : 0;
        counts.edges += present;
        if (cause < effect &&
            problem_.open.at(effect, cause) + problem_.open.at(cause, effect) > 0) {
          ++counts.pairs_with[present + (lags_in_.at(cause, effect) > 0 ? 1 : 0)];
        }
      }
    }
    return counts;
  }

  const Problem& problem_;
  Stream& stream_;
  uword n_;
  uword k_;
  uword n_lags_;
  EdgePrior prior_;
  OwnLagPrior own_prior_;
  SweptRegression regression_;
  std::vector<Component> states_;  // regressor x effect
  uword sweeps_ = 0;
  mat lags_in_;       // [effect, cause]: how many lags are not zero
  mat coefficients_;  // regressor x effect
  mat x_residual_;    // regressors' cross-products with each equation's residuals
  mat precision_;
  std::vector<double> weights_;
};

uword graph_width(const VarData& data) {
  return 2 * data.n_series() * data.n_series() * (1 + data.lags.n_elem) + data.n_series();
}

// One chain's averages. The columns of `graphs` are filled with evenly spaced draws.
vec run_chain(const Problem& problem, uword width, uword sweeps, Stream& stream, mat& graphs) {
  Chain chain(problem, stream);
  for (uword sweep = 0; sweep < std::max(sweeps / kSweepsPerBurnIn, kLeastBurnIn); ++sweep)
    chain.sweep();
  vec averages(width, arma::fill::zeros);
  uword kept = 0;
  for (uword sweep = 0; sweep < sweeps; ++sweep) {
    chain.sweep();
    chain.record(averages);
    while (1.0 * kept * sweeps < (sweep + 1.0) * graphs.n_cols) {
      graphs.col(kept++) = arma::vectorise(chain.lags_in());
    }
  }
  return averages / sweeps;
}

}  // namespace

Draws sample_graphs(const VarData& data, const mat& required, uword sweeps, uword n_kept,
                    const Job& job) {
  const Problem problem = make_problem(data, required);
  const uword width = graph_width(data);
  return run_tasks(job, width + n_kept * required.n_elem, [&](uword, Stream& stream, vec& out) {
    mat graphs(required.n_elem, n_kept);
    out.head(width) = run_chain(problem, width, sweeps, stream, graphs);
    out.tail(graphs.n_elem) = arma::vectorise(graphs);
  });
}

vec sample_graphs_here(const VarData& data, const mat& required, uword sweeps) {
  const Problem problem = make_problem(data, required);
  vec sums(graph_width(data), arma::fill::zeros);
  for (uword chain = 0; chain < kInlineChains; ++chain) {
    Stream stream(1, chain);
    mat no_graphs;
    sums += run_chain(problem, sums.n_elem, sweeps, stream, no_graphs);
  }
  sums /= kInlineChains;
  const uword n = data.n_series();
  sums.tail(n) = calibrate_roles(arma::reshape(sums.head(n * n), n, n), sums.tail(n));
  return sums;
}

}  // namespace varcause
