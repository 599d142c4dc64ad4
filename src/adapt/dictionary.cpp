#include "adapt/dictionary.h"

#include <array>

#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "numeric/statistics.h"
#include "var/fit.h"
#include "var/wald.h"

namespace varcause {
namespace {

// The lags that are tried: as many as give this many inputs, between the fewest and the most. More
// find later curves, at a cost that grows with their square.
constexpr uword kUsualInputs = 100;
constexpr uword kFewestCurveLags = 2;
constexpr uword kMostCurveLags = 12;
// Above this many series a product needs one factor that the equation already has, so that the cost
// grows only with the square of their number.
constexpr uword kMostSeriesForAllProducts = 30;
// A line with this t statistic makes its input likelier to have a curve or a product too.
constexpr double kClearLine = 3;
// A curve is tested by this many of its first functions, and by all. Each is one more test.
constexpr std::array<uword, 3> kTestedFunctions{1, 2, 4};
// The candidates that are judged exactly. More take longer; fewer miss those that the rough ranking
// underrates because the equation holds something like them.
constexpr uword kJudged = 6;

bool is_tested(uword functions, uword width) {
  return functions == width ||
         std::count(kTestedFunctions.begin(), kTestedFunctions.end(), functions) > 0;
}

double log_tests(uword width) {
  uword count = 0;
  for (uword functions = 1; functions <= width; ++functions)
    count += is_tested(functions, width) ? 1 : 0;
  return std::log(count);
}

// About minus the log p-value of a chi-squared statistic, which is enough to rank by.
double rough_evidence(double statistic, double df) {
  return statistic > df ? (statistic - df - df * std::log(statistic / df)) / 2 : 0;
}

// For the first 1, 2, ... of the orthonormal `columns`: statistics that no few rows can make large.
// White's counts a strong curve's own signal as variance, and misses it in a short sample. Tilting
// does not, but errs the other way where the errors grow with the columns, so it is divided by that
// growth. The larger of the two counts.
vec robust_statistics(const mat& columns, const mat& residuals) {
  const uword width = columns.n_rows;
  const mat scores = columns.each_row() % residuals;
  const double ridge = 1e-9 * arma::mean(arma::square(residuals).as_row()) + 1e-300;
  const mat root = lower_cholesky(gram_of(scores) + ridge * arma::eye(width, width));
  vec statistics = arma::cumsum(arma::square(times(invert_lower(root), arma::sum(scores, 1))));
  const arma::rowvec errors = arma::square(net_of(residuals, columns));
  const vec growth =
      arma::cumsum(times_transposed(arma::square(columns), errors)) / (arma::mean(errors) + ridge);
  for (uword functions = 1; functions <= width; ++functions) {
    if (!is_tested(functions, width)) continue;
    const double tilted = tilting_statistic(scores.head_rows(functions)) /
                          std::max(1.0, growth[functions - 1] / functions);
    statistics[functions - 1] = std::max(statistics[functions - 1], tilted);
  }
  return statistics;
}

mat unit_rows(const mat& rows, const mat& before) {
  return orthonormal_rows(rows, arma::sum(arma::square(before), 1));
}

// The squared t statistic of each lag coefficient that is clear, and 0 for the others.
mat clear_lines(const VarData& data) {
  const uword n = data.n_series();
  if (data.sparse) return data.free.tail_cols(n * data.lags.n_elem);
  Moments moments(data, kReplicatePivot);
  const SubVar fit = fit_sub_var(data, moments, index_range(0, n));
  const mat variances = times(fit.model.sigma.diag(), arma::sum(arma::square(fit.inverse_root), 0));
  return mat(arma::square(fit.model.coefficients) / variances).clean(kClearLine * kClearLine);
}

}  // namespace

Dictionary::Dictionary(const VarData& data, const uvec& integrated)
    : data(data), variables(centred_variables(data)) {
  const uword n = data.n_series();
  const uword n_lags = data.lags.n_elem;
  if (!data.sparse) {
    const mat regressors = variables.head_rows(data.n_regressors());
    basis = row_basis(regressors, 1e-4);
  }
  const uword tried =
      std::min(n_lags, std::clamp(kUsualInputs / n, kFewestCurveLags, kMostCurveLags));
  for (uword series = 0; series < n; ++series) {
    checkpoint();
    const bool changes = integrated[series] != 0;
    Input input{series, n_lags, 0, changes ? data.lags[0] : 0, {}, 0, 0};
    vec sample(data.rows.n_elem);
    for (uword k = 0; k < sample.n_elem; ++k) sample[k] = input.at(data.series, data.rows[k]);
    const mat functions = lay_knots(sample, input);
    if (input.spread == 0) continue;
    inputs.push_back(input);
    for (input.slice = changes ? 1 : 0; input.slice < tried; ++input.slice) {
      input.lag = data.lags[input.slice - (changes ? 1 : 0)];
      input.minus_lag = changes ? data.lags[input.slice] : 0;
      inputs.push_back(input);
    }
    curves.resize(inputs.size(), functions);
  }
  const mat lines = clear_lines(data);
  line_evidence = arma::reshape(arma::sum(arma::reshape(lines, n * n, n_lags), 1), n, n);
  weights.set_size(size());
  linear.zeros(n, size());
  standard.set_size(size(), data.rows.n_elem);
  intervals.set_size(data.rows.n_elem, size());
  fractions.set_size(data.rows.n_elem, size());
  for (uword i = 0; i < size(); ++i) {
    const Input& input = inputs[i];
    weights[i] = 1.0 / std::max<uword>(input.lag, 1);
    if (input.lag > 0) linear.col(i) = arma::sign(lines.col(input.slice * n + input.series));
    if (input.lag == data.lags[0]) linear.at(input.series, i) = 1;
    for (uword k = 0; k < data.rows.n_elem; ++k) {
      const double value = input.at(data.series, data.rows[k]);
      standard.at(i, k) = input.standard(value);
      std::tie(intervals.at(k, i), fractions.at(k, i)) = input.place(value);
    }
  }
  if (n > kMostSeriesForAllProducts) return;
  const mat squares = arma::square(standard);
  product_squares = times_transposed(squares, squares) / data.rows.n_elem;
}

EquationSearch::EquationSearch(const Dictionary& dictionary, uword effect, uvec usable)
    : dictionary_(dictionary),
      effect_(effect),
      usable_(std::move(usable)),
      active_(dictionary.linear.row(effect).t()),
      own_basis_(0, dictionary.variables.n_cols) {
  const VarData& data = dictionary.data;
  if (data.sparse) {
    const mat regressors = dictionary.variables.rows(free_regressors(data, data.free, effect));
    own_basis_ = row_basis(regressors);
  }
  residuals_ = net(dictionary.variables.row(data.n_regressors() + effect));
  df_ = data.n_free_rows() - dictionary.basis.n_rows - own_basis_.n_rows;
}

mat EquationSearch::net(mat columns) const {
  if (!dictionary_.basis.is_empty()) columns = net_of(std::move(columns), dictionary_.basis);
  return own_basis_.is_empty() ? columns : net_of(std::move(columns), own_basis_);
}

Term EquationSearch::term(const Trial& candidate) const {
  Term term{effect_,
            {dictionary_.inputs[candidate.first]},
            {},
            candidate.log_weight,
            candidate.share * arma::accu(arma::square(residuals_)) / df_};
  if (candidate.second == Trial::kCurve) {
    term.basis = dictionary_.curves[candidate.first];
  } else {
    term.inputs.push_back(dictionary_.inputs[candidate.second]);
  }
  return term;
}

// Orthonormal: what the candidate's current values add as lines.
mat EquationSearch::lines_of(const Trial& candidate) const {
  std::vector<uword> places;
  for (const uword input : {candidate.first, candidate.second}) {
    if (input != Trial::kCurve && dictionary_.is_current(input))
      places.push_back(dictionary_.data.n_regressors() + dictionary_.inputs[input].series);
  }
  if (places.empty()) return {};
  const mat values = dictionary_.variables.rows(uvec(places));
  return unit_rows(net(values), values);
}

// Orthonormal: what its columns add to the equation and those lines.
mat EquationSearch::directions(const Trial& candidate, const mat& lines) const {
  const VarData& data = dictionary_.data;
  mat columns = term(candidate).columns(data.series, data.rows);
  if (!data.volatility.is_empty()) columns.each_row() /= data.volatility(data.rows).t();
  if (data.is_panel()) remove_run_means(data, columns);
  return unit_rows(lines.is_empty() ? net(columns) : net_of(net(columns), lines), columns);
}

std::pair<mat, mat> EquationSearch::residuals_with(const Trial& candidate) const {
  const mat lines = lines_of(candidate);
  const mat before = lines.is_empty() ? residuals_ : net_of(residuals_, lines);
  return {before, net_of(before, directions(candidate, lines))};
}

void EquationSearch::add(const Trial& candidate) {
  const mat lines = lines_of(candidate);
  const mat added = arma::join_cols(lines, directions(candidate, lines));
  own_basis_ = arma::join_cols(own_basis_, added);
  residuals_ = net_of(residuals_, added);
  df_ -= added.n_rows;
  active_[candidate.first] = 1;
  if (candidate.second != Trial::kCurve) active_[candidate.second] = 1;
  added_.emplace_back(candidate.first, candidate.second);
}

// The statistic is the lesser of the textbook score and a robust one.
void EquationSearch::judge(Trial& candidate) const {
  const mat lines = lines_of(candidate);
  const mat left = lines.is_empty() ? residuals_ : net_of(residuals_, lines);
  const mat columns = directions(candidate, lines);
  const uword width = columns.n_rows;
  const double squares = arma::accu(arma::square(left)) + 1e-300;
  const vec shares = arma::cumsum(arma::square(times_transposed(columns, left))) / squares;
  const vec robust = robust_statistics(columns, left) * df_ / left.n_elem;
  const double price = log_tests(width) - candidate.log_weight;
  candidate.log_p = candidate.cost = arma::datum::inf;
  for (uword functions = 1; functions <= width; ++functions) {
    if (!is_tested(functions, width)) continue;
    const double share = std::min(shares[functions - 1], 1 - 1e-12);
    const double statistic = std::min(df_ * share, robust[functions - 1]);
    const double log_p = log_chi_square_tail(statistic, functions) + price;
    const double cost = price - rough_evidence(-df_ * std::log1p(-share), functions);
    if (log_p < candidate.log_p) {
      candidate.log_p = log_p;
      candidate.statistic = statistic;
      candidate.df = functions;
    }
    if (cost < candidate.cost) {
      candidate.cost = cost;
      candidate.share = share;
    }
  }
}

// Scores that ignore what the equation holds of each candidate. Half of the prior weight goes to
// the inputs that it already has, and curves and products get half of the level each.
std::vector<Trial> EquationSearch::rough_ranking(const uvec& needed) const {
  const Dictionary& all = dictionary_;
  const uvec open = arma::find(usable_);
  vec weights = all.weights % usable_;
  const vec active = active_ % usable_;
  weights = weights / arma::accu(weights) + active / std::max(arma::accu(active), 1.0);
  weights /= arma::accu(weights);
  const double needed_weight = arma::accu(weights % needed);
  const vec log_weights = arma::log(weights + 1e-300);
  const double log_curves = std::log(2 * needed_weight);
  const double log_products = std::log(needed_weight * (2 - needed_weight));
  arma::rowvec scores =
      residuals_ * std::sqrt(df_ / (arma::accu(arma::square(residuals_)) + 1e-300));
  if (!all.data.volatility.is_empty()) {
    const arma::rowvec sizes = 1 / all.data.volatility(all.data.rows).t();
    scores %= sizes / std::sqrt(arma::mean(arma::square(sizes)));
  }
  scores /= std::sqrt(scores.n_elem);

  std::vector<Trial> ranked;
  const auto consider = [&](uword first, uword second, double log_weight, double evidence) {
    const bool is_in = std::count(added_.begin(), added_.end(), std::pair{first, second}) > 0;
    if (evidence > 0 && !is_in)
      ranked.push_back({first, second, log_weight, 0, 0, 0, 0, -evidence - log_weight});
  };
  for (const uword input : open) {
    const mat& functions = all.curves[input];
    if (needed[input] == 0 || functions.is_empty()) continue;
    vec at_knots(functions.n_rows, arma::fill::zeros);
    for (uword k = 0; k < scores.n_elem; ++k) {
      const double upper = scores[k] * all.fractions.at(k, input);
      at_knots[all.intervals.at(k, input)] += scores[k] - upper;
      at_knots[all.intervals.at(k, input) + 1] += upper;
    }
    double statistic = 0;
    double evidence = 0;
    for (uword j = 0; j < functions.n_cols; ++j) {
      statistic += std::pow(arma::accu(functions.col(j) % at_knots), 2);
      evidence = std::max(evidence, rough_evidence(statistic, j + 1));
    }
    consider(input, Trial::kCurve, log_weights[input] - log_curves, evidence);
  }
  const bool all_pairs = !all.product_squares.is_empty();
  const uvec leading = all_pairs ? open : uvec(arma::find(active));
  if (leading.is_empty()) return ranked;
  const mat sums =
      times_transposed(all.standard, all.standard.rows(leading).eval().each_row() % scores);
  for (uword a = 0; a < leading.n_elem; ++a) {
    const uword first = leading[a];
    for (const uword second : open) {
      const bool seen_twice = second <= first && (all_pairs || active[second] > 0);
      if (seen_twice || needed[first] + needed[second] == 0) continue;
      const double squares = all_pairs ? all.product_squares.at(second, first) + 1e-9 : 1;
      consider(std::min(first, second), std::max(first, second),
               log_weights[first] + log_weights[second] - log_products,
               rough_evidence(sums.at(second, a) * sums.at(second, a) / squares, 1));
    }
  }
  return ranked;
}

std::vector<Trial> EquationSearch::best(const uvec& needed) const {
  checkpoint();
  if (!arma::any(needed % usable_)) return {};
  std::vector<Trial> ranked = rough_ranking(needed);
  const auto better = [](const Trial& a, const Trial& b) { return a.cost < b.cost; };
  const auto count = static_cast<std::ptrdiff_t>(std::min<std::size_t>(kJudged, ranked.size()));
  std::partial_sort(ranked.begin(), ranked.begin() + count, ranked.end(), better);
  ranked.resize(count);
  for (Trial& candidate : ranked) judge(candidate);
  std::sort(ranked.begin(), ranked.end(), better);
  return ranked;
}

}  // namespace varcause
