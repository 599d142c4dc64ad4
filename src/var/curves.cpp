#include "var/curves.h"

#include "numeric/dense.h"

namespace varcause {
namespace {

// More knots and functions follow finer shapes, and cost rows and time. Each function needs the
// third number of rows.
constexpr uword kKnots = 15;
constexpr uword kMostFunctions = 7;
constexpr uword kRowsPerFunction = 25;
// This share of the values, and at least so many, lie beyond each outer knot. Fewer let single
// outliers bend a curve; more flatten it where the data still show it.
constexpr double kShareBeyond = 0.005;
constexpr uword kFewestBeyond = 2;

}  // namespace

std::pair<uword, double> Input::place(double value) const {
  value = std::clamp(value, knots.front(), knots.back());
  uword interval = 0;
  for (uword k = 1; k + 1 < knots.n_elem; ++k) interval += knots[k] <= value ? 1 : 0;
  return {interval, (value - knots[interval]) / (knots[interval + 1] - knots[interval])};
}

mat Term::columns(const mat& values, const uvec& times) const {
  mat out(width(), times.n_elem, arma::fill::none);
  for (uword k = 0; k < times.n_elem; ++k) {
    const double first = inputs[0].at(values, times[k]);
    if (is_product()) {
      out[k] = inputs[0].standard(first) * inputs[1].standard(inputs[1].at(values, times[k]));
      continue;
    }
    const auto [interval, along] = inputs[0].place(first);
    for (uword j = 0; j < basis.n_cols; ++j)
      out.at(j, k) = (1 - along) * basis.at(interval, j) + along * basis.at(interval + 1, j);
  }
  return out;
}

uvec term_starts(const Terms& terms) {
  uvec starts(terms.size() + 1, arma::fill::zeros);
  for (uword i = 0; i < terms.size(); ++i) starts[i + 1] = starts[i] + terms[i].width();
  return starts;
}

VarData with_terms(const VarData& data, const Terms& terms) {
  if (terms.empty()) return data;
  const uvec starts = term_starts(terms);
  mat columns(starts.back(), data.series.n_cols, arma::fill::zeros);
  mat free(data.n_series(), starts.back(), arma::fill::zeros);
  for (uword i = 0; i < terms.size(); ++i) {
    const uvec own = index_range(starts[i], terms[i].width());
    columns(own, data.rows) = terms[i].columns(data.series, data.rows);
    free(uvec{terms[i].effect}, own).ones();
  }
  VarData extended = data;
  extended.exogenous = arma::join_cols(data.exogenous, columns);
  extended.free = data.free_mask();
  extended.free.insert_cols(data.exogenous.n_rows, free);
  extended.long_run = {};
  return extended;
}

// A curve whose slope wanders at random from knot to knot is a sum of hinges. The basis is their
// principal components in the sample, net of a line.
mat lay_knots(const vec& sample, Input& input) {
  const vec sorted = arma::sort(sample);
  const uword count = sorted.n_elem;
  const uword beyond =
      std::min(std::max<uword>(kFewestBeyond, kShareBeyond * count), (count - 1) / 2);
  // Halfway between even steps and quantiles, which serves skewed values and their tail.
  const vec places = arma::round(arma::linspace(beyond, count - 1 - beyond, kKnots));
  const vec quantiles = sorted(arma::conv_to<uvec>::from(places));
  input.knots = (quantiles + arma::linspace(quantiles.front(), quantiles.back(), kKnots)) / 2;
  const vec values = arma::clamp(sample, input.knots.front(), input.knots.back());
  input.centre = arma::mean(values);
  input.spread = quantiles.back() - quantiles.front() > 1e-9 ? arma::stddev(values, 1) : 0;
  if (input.spread == 0) return {};

  // The moments of the functions that are 1 at one knot and 0 at the others.
  mat moments(kKnots, kKnots, arma::fill::zeros);
  for (const double value : values) {
    const auto [k, along] = input.place(value);
    moments.at(k, k) += (1 - along) * (1 - along) / count;
    moments.at(k + 1, k + 1) += along * along / count;
    moments.at(k, k + 1) = moments.at(k + 1, k) += along * (1 - along) / count;
  }
  const mat line = arma::join_rows(arma::ones(kKnots), (input.knots - input.centre) / input.spread);
  mat hinges(kKnots, kKnots - 2);
  for (uword j = 0; j < hinges.n_cols; ++j)
    hinges.col(j) = arma::clamp(line.col(1) - line.at(j + 1, 1), 0, arma::datum::inf);
  hinges -= times(line, times(line.t(), times(moments, hinges)));
  vec variances;
  mat axes;
  if (!arma::eig_sym(variances, axes, arma::symmatl(times(hinges.t(), times(moments, hinges)))))
    return {};
  const uword wanted = std::clamp<uword>(count / kRowsPerFunction, 1, kMostFunctions);
  const uvec kept = arma::reverse(uvec(arma::find(variances > 1e-7, wanted, "last")));
  mat basis = times(hinges, axes.cols(kept));
  // An eigenvector's sign is arbitrary, and would steer the draws.
  for (uword j = 0; j < kept.n_elem; ++j)
    basis.col(j) /= std::copysign(std::sqrt(variances[kept[j]]), basis.at(kKnots - 1, j));
  return basis;
}

}  // namespace varcause
