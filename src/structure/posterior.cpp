#include "structure/posterior.h"

#include "numeric/dense.h"
#include "numeric/graph.h"
#include "numeric/interrupt.h"
#include "structure/equations.h"
#include "structure/roles.h"
#include "var/structural.h"

namespace varcause {
namespace {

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
        n_(problem.n_series()),
        k_(problem.n_lagged()),
        latent_(problem.latent),
        xx_(k_, k_),
        regression_(xx_),
        equations_(problem, regression_, stream),
        coefficients_(problem.start) {
    set_products(problem.products);
  }

  void sweep() {
    draw_precision();
    for (uword effect = 0; effect < n_; ++effect) update_equation(effect);
    equations_.end_sweep(coefficients_);
    if (latent_ && latent_->is_due()) draw_latent_values();
  }

  const mat& lags_in() const { return equations_.lags_in(); }

  // Adds the current state to sums laid out as sample_graphs() describes.
  void record(vec& sums) const {
    const Reachability reach(lags_in());
    double* out = sums.memptr();
    for (const double lags : lags_in()) *out++ += lags > 0 ? 1 : 0;
    for (uword i = 0; i < n_ * n_; ++i) *out++ += reach.reaches(i / n_, i % n_) ? 1 : 0;
    for (uword c = 0; c < k_; ++c) {
      for (uword effect = 0; effect < n_; ++effect, ++out) {
        if (equations_.state(effect, c) == kZero) continue;
        *out += 1;
        out[k_ * n_] +=
            coefficients_.at(c, effect) * problem_.shock_sd[effect] / problem_.shock_sd[c % n_];
      }
    }
    out += k_ * n_;
    for (uword i = 0; i < n_; ++i) *out++ += reach.is_source(i) ? 1 : 0;
  }

 private:
  void set_products(const mat& products) {
    xx_ = products.submat(0, 0, arma::size(k_, k_));
    xy_ = products.submat(0, k_, arma::size(k_, n_));
    yy_ = products.submat(k_, k_, arma::size(n_, n_));
    x_residual_ = xy_ - times(xx_, coefficients_);
  }

  void draw_latent_values() {
    const mat no_links(n_, n_, arma::fill::zeros);
    const mat root = whitener_of(precision_);
    set_products(latent_->draw(reduced_lags(coefficients_.t(), no_links, problem_.integrated),
                               times(root.t(), root), stream_));
  }

  // Wishart, by Bartlett's decomposition.
  void draw_precision() {
    mat scatter = yy_ - times(xy_.t(), coefficients_) - times(coefficients_.t(), x_residual_);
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
    const mat root = times(whitener_of(scatter).t(), bartlett);
    precision_ = times_transposed(root, root);
  }

  // Given the other equations' residuals, with this equation's coefficients integrated out.
  void update_equation(uword effect) {
    checkpoint();
    x_residual_.col(effect) = xy_.col(effect);
    regression_.reset(precision_.at(effect, effect), times(x_residual_, precision_.col(effect)));
    equations_.open(effect);
    equations_.update_lags(effect);
    coefficients_.col(effect) = regression_.draw(stream_);
    for (uword c = 0; c < k_; ++c) {
      const double coefficient = coefficients_.at(c, effect);
      if (coefficient != 0) x_residual_.col(effect) -= coefficient * xx_.col(c);
    }
  }

  const Problem& problem_;
  Stream& stream_;
  uword n_;
  uword k_;
  std::optional<LatentStep> latent_;
  mat xx_;  // the cross-products of the lags x and the current values y
  mat xy_;
  mat yy_;
  SweptRegression regression_;
  Equations equations_;
  mat coefficients_;  // regressor x effect
  mat x_residual_;    // regressors' cross-products with each equation's residuals
  mat precision_;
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
