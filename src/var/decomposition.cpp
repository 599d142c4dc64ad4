#include "var/decomposition.h"
#include "numeric/eigenvalues.h"

#include "numeric/dense.h"
#include "numeric/graph.h"
#include "numeric/interrupt.h"
#include "var/averaged.h"
#include "var/response.h"
#include "var/trends.h"

namespace varcause {
namespace {

// Beside an integral, a sparse model's steps are always cheap.
constexpr uword kMaxSparseSteps = 4000000000;
// A decay is geometric once its ratio has held to this tolerance for this many steps. Stricter
// values sum more steps; laxer ones close the sum while other roots still count.
constexpr double kDecayTolerance = 1e-9;
constexpr int kSteadySteps = 20;
// The rows that RowSink gathers, at least. More take memory; fewer make its products inefficient.
constexpr int kGatheredRows = 64;
// The least degree that the integral's panels allow for. A higher one costs nodes; a lower one,
// digits in small models.
constexpr uword kLeastDegree = 8;

// Variance is a sum of squared terms, whether over steps or over frequencies. A sink takes each
// term, a shocks x series matrix, and returns its sum of squares.
struct SquareSink {
  mat sums;

  double add(const double* term) { return add_squares(term, sums.n_elem, sums.memptr()); }
  void clear() { sums.zeros(); }
};

struct GramSink {
  mat sums;

  double add(const double* term) {
    const uword n = sums.n_cols;
    double total = 0;
    for (uword i = 0; i < n; ++i, term += n) {
      multiply_add({n, n, 1, Columns{term, n}, Strided{term, 0, 1}, sums.colptr(i), n});
      for (uword j = 0; j < n; ++j) total += term[j] * term[j];
    }
    return total;
  }
  void clear() { sums.zeros(); }
};

// For terms that are a few effects' responses to unit shocks, effects x series. They are gathered,
// so that one large product turns them into the responses to `impact`.
struct RowSink {
  const mat& impact;
  mat sums;
  mat pending = mat(sums.n_rows * (1 + (kGatheredRows - 1) / sums.n_rows), sums.n_cols);
  uword filled = 0;

  double add(const double* term) {
    double total = 0;
    for (uword j = 0; j < sums.n_cols; ++j) {
      for (uword i = 0; i < sums.n_rows; ++i, ++term) {
        pending.at(filled + i, j) = *term;
        total += *term * *term;
      }
    }
    filled += sums.n_rows;
    if (filled == pending.n_rows) flush();
    return total;
  }
  void flush() {
    const mat responses = times(pending, impact);
    for (uword first = 0; first < filled; first += sums.n_rows)
      sums += arma::square(responses.rows(first, first + sums.n_rows - 1));
    filled = 0;
  }
  void clear() {
    sums.zeros();
    filled = 0;
  }
};

// Recognises responses in which one root is all that is left, so that the rest is a geometric sum.
class Decay {
 public:
  // The factor by which the latest response stands for all later ones; 0 until that is certain.
  double tail(double energy) {
    const double ratio = energy / std::exchange(energy_, energy);
    steady_ = std::abs(ratio - ratio_) < kDecayTolerance * (1 - ratio) ? steady_ + 1 : 0;
    ratio_ = ratio;
    return steady_ < kSteadySteps ? 0 : std::sqrt(ratio / (1 - ratio));
  }

 private:
  double energy_ = 1;
  double ratio_ = 0;
  int steady_ = 0;
};

// Returns whether the responses died out, after which further steps change nothing. Shocks have
// about unit size, so the threshold is relative to every series' variance. `long_run`, if any, is
// taken out of each response.
template <class Sink>
bool sum_over_steps(const VarModel& model, const mat& impact, const Horizon& horizon, Sink& sink,
                    const mat& long_run = {}) {
  const uword most_steps = model.sparse ? kMaxSparseSteps : kMaxSummedSteps;
  const uword steps = horizon.steps > 0 ? horizon.steps : most_steps;
  const double negligible = model.sparse ? kRoughEnergy : horizon.negligible_energy;
  ResponseWalk walk(model, impact);
  const mat limit = long_run.t();
  mat transient(arma::size(limit));
  uword quiet_steps = 0;
  Decay decay;
  for (uword step = 0; step < steps; ++step) {
    if (step > 0) walk.advance();
    if (step % 64 == 63 || impact.n_elem > 10000) checkpoint();
    for (uword i = 0; i < limit.n_elem; ++i) transient[i] = walk.current()[i] - limit[i];
    const double energy = sink.add(limit.is_empty() ? walk.current() : transient.memptr());
    if (!std::isfinite(energy)) {
      throw NumericError(
          "The responses of this explosive model overflow. Use a shorter `horizon`.");
    }
    quiet_steps = energy < negligible ? quiet_steps + 1 : 0;
    if (quiet_steps >= model.order()) return true;
    if (const double tail = steps == kMaxSparseSteps ? decay.tail(energy) : 0; tail > 0) {
      sink.add(vec(tail * vec(walk.current(), impact.n_elem)).memptr());
      return true;
    }
  }
  return false;
}

// Parseval's identity: the sum over steps equals an integral over frequencies.
template <class Sink>
void integrate_spectrum(const VarModel& model, const mat& impact, Band band, Sink& sink,
                        const mat& long_run = {}) {
  const arma::cx_vec roots =
      eigenvalues(long_run.is_empty() ? companion_matrix(model) : transient_companion(model));
  for (const Node& node : frequency_nodes(band, roots, std::max(roots.n_elem, kLeastDegree))) {
    checkpoint();
    arma::cx_mat response = frequency_response(model, impact, node.frequency);
    if (!long_run.is_empty())
      response -= long_run * (1.0 / (1.0 - std::polar(1.0, -node.frequency)));
    const arma::cx_mat term = response.st() * std::sqrt(node.weight);
    sink.add(mat(arma::real(term)).memptr());
    sink.add(mat(arma::imag(term)).memptr());
  }
}

template <class Sink>
void integrate_truncated(const VarModel& model, const mat& impact, const Horizon& horizon,
                         Sink& sink) {
  const mat responses = impulse_responses(model, impact, horizon.steps);
  mat waves(horizon.steps, 2);
  for (const Node& node : frequency_nodes(horizon.band, arma::cx_vec(), horizon.steps)) {
    checkpoint();
    for (uword step = 0; step < horizon.steps; ++step) {
      waves.at(step, 0) = std::cos(node.frequency * step);
      waves.at(step, 1) = std::sin(node.frequency * step);
    }
    const mat terms = times(responses, waves) * std::sqrt(node.weight);
    for (uword part = 0; part < 2; ++part) {
      sink.add(mat(arma::reshape(terms.col(part), arma::size(impact)).t()).memptr());
    }
  }
}

// The variance of a series with a unit root grows without bound, and in the limit only the long-run
// responses count. Its sums are those of one such step, since shares ignore the scale.
template <class Sink>
void sum_to_infinity(const VarModel& model, const mat& impact, const Horizon& horizon, Sink& sink) {
  const Band band = horizon.band;
  const mat unit_long_run =
      model.unit_roots > 0 && band.from == 0 ? long_run_responses(model) : mat();
  const mat long_run = unit_long_run.is_empty() ? mat() : times(unit_long_run, impact);
  const uvec integrated = arma::find(arma::any(unit_long_run, 1));
  if (integrated.n_elem < model.n_series() &&
      (!band.is_whole() || !sum_over_steps(model, impact, horizon, sink, long_run))) {
    sink.clear();
    integrate_spectrum(model, impact, band, sink, long_run);
  }
  if (integrated.is_empty()) return;
  sink.sums.cols(integrated).zeros();
  sink.add(mat(long_run.t()).memptr());
}

template <class Sink>
void sum_variance(const VarModel& model, const mat& impact, const Horizon& horizon, Sink& sink) {
  if (horizon.steps == 0) {
    sum_to_infinity(model, impact, horizon, sink);
  } else if (horizon.band.is_whole()) {
    sum_over_steps(model, impact, horizon, sink);
  } else {
    integrate_truncated(model, impact, horizon, sink);
  }
}

// The VAR of `members` with its lag matrices transposed, whose responses are transposed too.
VarModel transposed_part(const VarModel& model, const uvec& members) {
  const uword m = members.n_elem;
  VarModel part{mat(m, m * model.lags.n_elem, arma::fill::none), model.lags, mat(), 0, true};
  for (uword l = 0; l < model.lags.n_elem; ++l) {
    const uvec columns = members + model.n_exogenous() + l * model.n_series();
    part.coefficients.cols(l * m, (l + 1) * m - 1) = model.coefficients(members, columns).t();
  }
  return part;
}

uvec order_by_level(const Shocks& shocks) {
  return shocks.order(arma::stable_sort_index(shocks.level(shocks.order)));
}

// As ResponseGrams::hierarchical_variances(), in memory that is only quadratic in the series.
mat variances_by_class(const VarModel& model, const Shocks& shocks, const Horizon& horizon) {
  const uvec order = order_by_level(shocks);
  const uvec leader = Reachability(shocks.ancestors).leaders();
  mat variances(arma::size(model.sigma), arma::fill::zeros);
  for (const uword first : uvec(arma::unique(leader))) {
    checkpoint();
    const uvec sources = order(arma::find(shocks.ancestors(uvec{first}, order)));
    const uvec members = arma::find(leader(sources) == first);
    mat picks(sources.n_elem, members.n_elem, arma::fill::zeros);
    for (uword i = 0; i < members.n_elem; ++i) picks.at(members[i], i) = 1;
    const mat impact = lower_cholesky(model.sigma(sources, sources));
    RowSink sink{impact, mat(members.n_elem, sources.n_elem, arma::fill::zeros)};
    sum_variance(transposed_part(model, sources), picks, horizon, sink);
    sink.flush();
    variances(sources(members), sources) = sink.sums;
  }
  return variances;
}

mat variances_of_impact(const VarModel& model, const mat& impact, const Horizon& horizon) {
  // One common factor brings the smallest shock to unit size and leaves the shares as they are.
  const double smallest = std::sqrt(model.sigma.diag().min());
  SquareSink sink{mat(impact.n_cols, impact.n_rows, arma::fill::zeros)};
  sum_variance(model, mat(impact / smallest), horizon, sink);
  return sink.sums.t();
}

}  // namespace

mat normalise_rows(mat variances) {
  const vec totals = arma::sum(variances, 1);
  if (!totals.is_finite()) {
    throw NumericError("The variances of this model overflow. Use a shorter `horizon`.");
  }
  variances.each_col() /= totals;
  // A squared rounding error is not an influence, and would join classes that are separate.
  for (double& share : variances) {
    if (share < 1e-24) share = 0;
  }
  return variances;
}

mat variance_shares(const VarModel& model, const mat& impact, const Horizon& horizon) {
  return normalise_rows(variances_of_impact(model, impact, horizon));
}

mat variance_parts(const VarModel& model, const Shocks& shocks, const Horizon& horizon) {
  if (model.sparse && !shocks.ancestors.is_empty())
    return variances_by_class(model, shocks, horizon);
  if (shocks.kind == Shocks::Kind::kAverage || !shocks.ancestors.is_empty()) {
    return ResponseGrams(model, horizon).variances(shocks);
  }
  return sum_over_rotations(
      variances_of_impact(model, impact_matrices(model.sigma, shocks), horizon));
}

mat variance_shares(const VarModel& model, const Shocks& shocks, const Horizon& horizon) {
  return normalise_rows(variance_parts(model, shocks, horizon));
}

ResponseGrams::ResponseGrams(const VarModel& model, const Horizon& horizon) : sigma_(model.sigma) {
  const uword n = model.n_series();
  GramSink sink{mat(n * n, n, arma::fill::zeros)};
  sum_variance(model, mat(n, n, arma::fill::eye), horizon, sink);
  grams_ = std::move(sink.sums);
}

// A series and its ancestors form a VAR of their own, whose responses are rows of the whole one's.
mat ResponseGrams::hierarchical_variances(const Shocks& shocks) const {
  const uword n = sigma_.n_rows;
  const uvec order = order_by_level(shocks);
  mat variances(n, n, arma::fill::zeros);
  for (uword i = 0; i < n; ++i) {
    const uvec sources = order(arma::find(shocks.ancestors(uvec{i}, order)));
    const mat impact = lower_cholesky(sigma_(sources, sources));
    const mat gram = arma::reshape(grams_.col(i), n, n);
    variances(uvec{i}, sources) = arma::sum(times(gram(sources, sources), impact) % impact, 0);
  }
  return variances;
}

mat ResponseGrams::variances(const Shocks& shocks) const {
  const uword n = sigma_.n_rows;
  if (!shocks.ancestors.is_empty()) return hierarchical_variances(shocks);
  if (shocks.kind == Shocks::Kind::kAverage) {
    return times(grams_.t(), average_impact_moments(sigma_, shocks.order));
  }
  const mat impact = impact_matrix(sigma_, shocks);
  mat variances(n, n, arma::fill::none);
  mat weighted(n, n, arma::fill::none);
  for (uword i = 0; i < n; ++i) {
    multiply({n, n, n, Columns{grams_.colptr(i), n}, as_is(impact), weighted.memptr(), n});
    variances.row(i) = arma::sum(weighted % impact, 0);
  }
  return variances;
}

ShareMap share_map(const VarModel& model, const Horizon& horizon) {
  if (model.sparse) {
    return
        [model, horizon](const Shocks& shocks) { return variance_shares(model, shocks, horizon); };
  }
  return [grams = ResponseGrams(model, horizon)](const Shocks& shocks) {
    return grams.shares(shocks);
  };
}

}  // namespace varcause
