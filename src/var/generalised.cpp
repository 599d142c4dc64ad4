#include "var/generalised.h"

#include <array>

#include "numeric/dense.h"
#include "numeric/graph.h"
#include "numeric/interrupt.h"
#include "var/moments.h"

namespace varcause {
namespace {

// Paths for each history, over which the later shocks are averaged. Two would remove their noise
// from the mean square; more make it steadier, and leave time for fewer histories.
constexpr uword kPaths = 4;
// The histories for one draw, and the work for the usual number of draws in operations. More steady
// each draw's shares, and so narrow the intervals. Fewer draws get less work, down to a share.
constexpr double kFewestHistories = 4;
constexpr double kMostHistories = 200;
constexpr double kSimulationWork = 4e8;
constexpr double kUsualDraws = 1000;
constexpr double kLeastWorkShare = 0.2;
// A response has died out when a step adds less than this share, and is followed for at most so
// many steps. A smaller share or more steps take longer.
constexpr double kSpentShare = 1e-4;
constexpr uword kMostSimulatedSteps = 100;
// Removing the paths' noise leaves at least this share of a variance, so no link is cut by chance.
constexpr double kLeastKept = 0.05;

// All paths of one scenario, side by side.
class Paths {
 public:
  Paths(const Histories& histories, const mat& coefficients, const uvec& starts);

  // Back to the observed histories.
  void restart() {
    values_ = observed_;
    now_ = depth_ - 1;
  }
  // Takes one step with these shocks and means, paths x series, and returns the new values.
  mat advance(const mat& inputs);

 private:
  struct Line {
    uword cause;
    uword lag;
    double value;
  };
  struct Shape {
    const Term* term;
    vec values;  // at the knots, or a product's coefficient
  };

  double* column(uword series, uword lag) {
    const uword time = lag > now_ ? now_ + depth_ - lag : now_ - lag;
    return values_.colptr(time * lines_.size() + series);
  }
  vec values_of(const Input& input);
  void add_shape(const Shape& shape, double* out);

  uword depth_;
  uword now_;
  uvec order_;
  std::vector<std::vector<Line>> lines_;  // by effect
  std::vector<std::vector<Shape>> shapes_;
  mat observed_;
  mat values_;  // paths x (series at each of `depth_` times, in a ring)
};

Paths::Paths(const Histories& histories, const mat& coefficients, const uvec& starts)
    : depth_(histories.data().lags.back() + 1),
      now_(depth_ - 1),
      lines_(coefficients.n_rows),
      shapes_(coefficients.n_rows),
      observed_(starts.n_elem, depth_ * coefficients.n_rows, arma::fill::zeros) {
  const VarData& data = histories.data();
  const Terms& terms = histories.sample().terms;
  const uword n = data.n_series();
  const uvec columns = term_starts(terms);
  mat links = coefficients.tail_cols(n);
  for (uword i = 0; i < terms.size(); ++i) {
    const Term& term = terms[i];
    const vec own = coefficients(uvec{term.effect}, index_range(columns[i], term.width())).t();
    if (own.is_zero()) continue;
    shapes_[term.effect].push_back({&term, term.is_product() ? own : vec(times(term.basis, own))});
    for (const Input& input : term.inputs) {
      if (input.lag == 0) links.at(term.effect, input.series) = 1;
    }
  }
  order_ = arma::sort_index(Reachability(links).levels());
  for (uword c = 0; c < coefficients.n_cols - columns.back(); ++c) {
    const uword lag = c / n < data.lags.n_elem ? data.lags[c / n] : 0;
    for (uword effect = 0; effect < n; ++effect) {
      const double value = coefficients.at(effect, columns.back() + c);
      if (value != 0) lines_[effect].push_back({c % n, lag, value});
    }
  }
  for (uword lag = 1; lag < depth_; ++lag)
    observed_.cols((depth_ - lag) * n, (depth_ - lag + 1) * n - 1) =
        data.series.cols(data.rows(starts) - lag).t();
  restart();
}

vec Paths::values_of(const Input& input) {
  vec values(column(input.series, input.lag), values_.n_rows);
  if (input.minus_lag > 0) values -= vec(column(input.series, input.minus_lag), values_.n_rows);
  return values;
}

void Paths::add_shape(const Shape& shape, double* out) {
  const std::vector<Input>& inputs = shape.term->inputs;
  const vec first = values_of(inputs.front());
  if (shape.term->is_product()) {
    const vec second = values_of(inputs.back());
    for (uword i = 0; i < first.n_elem; ++i)
      out[i] += shape.values[0] * inputs[0].standard(first[i]) * inputs[1].standard(second[i]);
    return;
  }
  for (uword i = 0; i < first.n_elem; ++i) {
    const auto [interval, along] = inputs[0].place(first[i]);
    out[i] += (1 - along) * shape.values[interval] + along * shape.values[interval + 1];
  }
}

mat Paths::advance(const mat& inputs) {
  now_ = (now_ + 1) % depth_;
  const uword count = values_.n_rows;
  for (const uword effect : order_) {
    double* out = column(effect, 0);
    std::copy_n(inputs.colptr(effect), count, out);
    for (const Line& line : lines_[effect]) {
      const double* cause = column(line.cause, line.lag);
      // The paths of one history at a time, which the compiler turns into vector instructions.
      for (uword first = 0; first < count; first += kPaths) {
        std::array<double, kPaths> sums{};
        for (uword i = 0; i < kPaths; ++i) sums[i] = out[first + i] + line.value * cause[first + i];
        std::copy(sums.begin(), sums.end(), out + first);
      }
    }
    for (const Shape& shape : shapes_[effect]) add_shape(shape, out);
  }
  return {column(0, 0), count, inputs.n_cols};
}

// The paths without the shock, which all shocks share, simulated as far as any of them needs.
class Baseline {
 public:
  Baseline(const Histories& histories, const mat& coefficients, uvec starts, Stream& stream)
      : shocks_(histories.shocks(coefficients)),
        means_(histories.means(coefficients)),
        starts_(std::move(starts)),
        paths_(histories, coefficients, starts_),
        stream_(stream),
        first_shocks_(draw_shocks(starts_.n_elem)) {
    extend(first_shocks_);
  }

  // count x series
  mat draw_shocks(uword count) {
    uvec rows(count);
    for (uword& row : rows) row = stream_.below(shocks_.n_cols);
    return shocks_.cols(rows).t();
  }
  const mat& first_shocks() const { return first_shocks_; }
  const Paths& paths() const { return paths_; }
  // The inputs of a step, and the values that they give.
  const std::pair<mat, mat>& at(uword step) {
    while (steps_.size() <= step) extend(draw_shocks(starts_.n_elem));
    return steps_[step];
  }

 private:
  void extend(const mat& shocks) {
    const uvec rows = arma::clamp(starts_ + steps_.size(), 0, means_.n_cols - 1);
    const mat inputs = shocks + means_.cols(rows).t();
    steps_.emplace_back(inputs, paths_.advance(inputs));
  }

  mat shocks_;
  mat means_;
  uvec starts_;
  Paths paths_;
  Stream& stream_;
  mat first_shocks_;
  std::vector<std::pair<mat, mat>> steps_;
};

struct StepMoments {
  double mean;
  double square;        // of the histories' mean paths
  double clean_square;  // the same without the noise of the later shocks
};

// `gaps` are by path. They depend on the shock that the `imposed` one has `replaced`, which is
// noise. Its linear part is removed, and that makes a linear model's responses exact.
StepMoments moments_of(const double* gaps, const vec& imposed, const vec& replaced) {
  double products = 0;
  double squares = 1e-300;
  for (uword i = 0; i < imposed.n_elem; ++i) {
    products += gaps[i] * (imposed[i] - replaced[i]);
    squares += (imposed[i] - replaced[i]) * (imposed[i] - replaced[i]);
  }
  const double slope = products / squares;
  double total = 0;
  double between = 0;
  double within = 0;
  for (uword first = 0; first < imposed.n_elem; first += kPaths) {
    double sum = 0;
    for (uword i = first; i < first + kPaths; ++i) {
      const double gap = gaps[i] + slope * replaced[i];
      sum += gap;
      within += gap * gap;
    }
    total += sum;
    between += sum * sum;
  }
  const double count = imposed.n_elem;
  return {total / count, between / (count * kPaths), (between - within) / (count * (kPaths - 1))};
}

// Rows of uncorrelated shocks of unit variance, from rows of the structural ones.
mat whitened(const mat& shocks, const mat& impact, const uvec& order) {
  mat white(arma::size(shocks));
  white.cols(order) = times_transposed(shocks.cols(order), invert_lower(impact(order, order)));
  return white;
}

}  // namespace

Histories::Histories(VarData data, const StructuralDraws& sample)
    : data_(std::move(data)), sample_(sample) {
  const mat variables = centred_variables(with_terms(data_, sample.terms));
  const mat exogenous = first_rows(variables, data_.exogenous.n_rows);
  explained_ = variables.tail_rows(variables.n_rows - exogenous.n_rows);
  net_ = net_of(explained_, row_basis(exogenous));
  explained_ -= net_;
  if (!data_.volatility.is_empty()) explained_.each_row() %= data_.volatility(data_.rows).t();
  arma::inplace_trans(net_);
  arma::inplace_trans(explained_);
}

mat Histories::coefficients(const mat& slices) const {
  const uword n = data_.n_series();
  const uword k = n * data_.lags.n_elem;
  const mat now = slices.cols(k, k + n - 1);
  mat lines = arma::join_rows(in_levels(slices.head_cols(k), now, sample_.integrated), now);
  lines.each_row() /= arma::repmat(sample_.units.t(), 1, data_.lags.n_elem + 1);
  if (!sample_.terms.empty()) lines.insert_cols(0, slices.tail_cols(slices.n_cols - k - 2 * n));
  return lines.each_col() % sample_.units;
}

mat Histories::left_by(const mat& coefficients, const mat& variables) {
  return (variables.tail_cols(coefficients.n_rows) - times_transposed(variables, coefficients)).t();
}

Generalised generalised_responses(const Histories& histories, const OrderedDraw& draw,
                                  const ShockQuery& query, Stream& stream) {
  const uvec& order = draw.order;
  const uword n = order.n_elem;
  const mat in_units = draw.impact.each_col() % histories.sample().units;
  uvec starts(query.n_histories);
  for (uword& start : starts) start = stream.below(histories.data().rows.n_elem);
  Baseline baseline(histories, histories.coefficients(draw.slices),
                    arma::repelem(starts, kPaths, 1), stream);
  const mat replaced = whitened(baseline.first_shocks(), in_units, order);
  mat imposed = arma::repmat(query.sizes.t(), query.n_histories, 1);
  if (query.sizes.is_zero()) {
    imposed = arma::normalise(whitened(baseline.draw_shocks(query.n_histories), in_units, order)) *
              std::sqrt(query.n_histories);
  }
  imposed = arma::repelem(imposed, kPaths, 1);

  Generalised found{mat(n * n, query.steps, arma::fill::zeros), mat(n, n, arma::fill::zeros)};
  const vec unit_squares = arma::square(histories.sample().units);
  const uword memory = histories.data().lags.back();
  Paths paths = baseline.paths();
  for (uword shock = 0; shock < n; ++shock) {
    checkpoint();
    paths.restart();
    const vec size = imposed.col(shock);
    const vec before = replaced.col(shock);
    vec squares(n, arma::fill::zeros);
    vec clean(n, arma::fill::zeros);
    for (uword step = 0, idle = 0;
         query.steps > 0 ? step < query.steps : step < kMostSimulatedSteps && idle < memory;
         ++step) {
      const auto& [inputs, without] = baseline.at(step);
      const mat gaps =
          (step > 0
               ? paths.advance(inputs)
               : paths.advance(inputs + times_transposed(size - before, in_units.col(shock)))) -
          without;
      ++found.shock_steps;
      double added = 0;
      for (uword effect = 0; effect < n; ++effect) {
        const StepMoments moments = moments_of(gaps.colptr(effect), size, before);
        if (query.steps > 0) found.responses.at(shock * n + effect, step) = moments.mean;
        squares[effect] += moments.square;
        clean[effect] += moments.clean_square;
        added += moments.clean_square / unit_squares[effect];
      }
      idle = added < kSpentShare * arma::accu(squares / unit_squares) ? idle + 1 : 0;
    }
    found.variances.col(shock) = arma::max(clean, kLeastKept * squares);
  }
  if (!found.variances.is_finite()) throw NumericError("The responses grew without bound.");
  return found;
}

Draws posterior_responses(const Histories& histories, const vec& sizes, uword steps,
                          const Job& job) {
  const StructuralDraws& sample = histories.sample();
  const ShockQuery query{sizes, steps, affordable_histories(histories, steps)};
  return run_tasks(
      job, sample.n_series() * sample.n_series() * steps,
      [&](uword index, Stream& stream, vec& out) {
        const OrderedDraw draw(sample, index, stream);
        out = arma::vectorise(generalised_responses(histories, draw, query, stream).responses);
      });
}

// A pilot on the last draw shows how long the responses last.
uword affordable_histories(const Histories& histories, uword steps) {
  const StructuralDraws& sample = histories.sample();
  double shock_steps = 1.0 * steps * sample.n_series();
  if (steps == 0) {
    Stream stream(0, 0);
    const OrderedDraw draw(sample, sample.draws.size() - 1, stream);
    const ShockQuery pilot{vec(sample.n_series(), arma::fill::zeros), 0,
                           static_cast<uword>(kFewestHistories)};
    shock_steps = generalised_responses(histories, draw, pilot, stream).shock_steps;
  }
  double operations = 0;
  for (const SparseDraw& draw : sample.draws) operations += draw.cells.n_elem;
  const double share = std::clamp(sample.draws.size() / kUsualDraws, kLeastWorkShare, 1.0);
  const double affordable = share * kSimulationWork / (operations * shock_steps * kPaths);
  return static_cast<uword>(std::clamp(affordable, kFewestHistories, kMostHistories));
}

}  // namespace varcause
