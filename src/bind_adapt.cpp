// R's entry point to adaptation.
#include <array>

#include "adapt/adapt.h"
#include "adapt/noise.h"
#include "adapt/order.h"
#include "adapt/shapes.h"
#include "convert.h"
#include "numeric/statistics.h"

using namespace varcause;
using Rcpp::List;
using Rcpp::Named;

namespace {

Sample read_sample(const List& data) {
  Sample sample{Rcpp::as<mat>(data["series"]),
                Rcpp::as<mat>(data["exogenous"]),
                Rcpp::as<uvec>(data["depth"]),
                read_indices(data["position"]),
                {},
                read_panel(data),
                data.containsElementNamed("sparse")};
  for (const List candidate : List(data["candidates"])) {
    sample.candidates.push_back(
        {Rcpp::as<mat>(candidate["terms"]), Rcpp::as<uvec>(candidate["ends"]),
         Rcpp::as<bool>(candidate["whole"]), Rcpp::as<bool>(candidate["slow"])});
  }
  return sample;
}

AdaptPlan read_adapt_plan(const List& plan) {
  return {Rcpp::as<uvec>(plan["lags"]),
          Rcpp::as<uword>(plan["max_order"]),
          Rcpp::as<uword>(plan["farthest_order"]),
          Rcpp::as<double>(plan["rows_per_coefficient"]),
          Rcpp::as<bool>(plan["shift"]),
          Rcpp::as<bool>(plan["outliers"]),
          Rcpp::as<bool>(plan["volatility"])};
}

// A shift has the position `from` which it holds, and any other term a `candidate` and its `size`.
List write_terms(const std::vector<MeanTerm>& terms) {
  List out;
  for (const MeanTerm& term : terms) {
    List one = term.is_shift() ? List::create(Named("from") = term.extent + 1)
                               : List::create(Named("candidate") = term.candidate + 1,
                                              Named("size") = term.extent);
    one["log_p"] = write_vector(term.log_p);
    one["least_log_p"] = term.least_log_p();
    out.push_back(one);
  }
  return out;
}

List write_outliers(const std::vector<Outlier>& outliers) {
  const std::array<const char*, 6> kinds{"additive", "aftershock", "first_row",
                                         "last_row", "episode",    "undecided"};
  List out(outliers.size());
  for (uword i = 0; i < outliers.size(); ++i) {
    const Outlier& one = outliers[i];
    out[i] = List::create(Named("kind") = kinds.at(one.kind), Named("first") = one.first + 1,
                          Named("last") = one.last + 1, Named("size") = one.size);
  }
  return out;
}

ShapePlan read_shape_plan(const List& plan) {
  return {Rcpp::as<uvec>(plan["integrated"]),  Rcpp::as<mat>(plan["allowed"]),
          Rcpp::as<double>(plan["level"]),     Rcpp::as<double>(plan["least_share"]),
          Rcpp::as<uword>(plan["most_terms"]), Rcpp::as<bool>(plan["learns_rate"]),
          Rcpp::as<uword>(plan["threads"])};
}

// Each is a term with its evidence, or empty.
List write_found(const std::vector<FoundTerm>& found) {
  List out(found.size());
  for (uword i = 0; i < found.size(); ++i) {
    if (found[i].term.inputs.empty()) continue;
    const Trial& evidence = found[i].evidence;
    List one = write_term(found[i].term);
    one["evidence"] =
        List::create(Named("log_p") = evidence.log_p, Named("share") = evidence.share,
                     Named("statistic") = evidence.statistic, Named("df") = evidence.df);
    out[i] = one;
  }
  return out;
}

}  // namespace

// Empty if not even the unchanged model can be fitted.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_adapt(const Rcpp::List& data, const Rcpp::List& plan) {
  const Sample sample = read_sample(data);
  const std::optional<Adaptation> result = adapt_model(sample, read_adapt_plan(plan));
  if (!result) return List();
  const Adaptation& found = *result;
  const Volatility& volatility = found.volatility;
  return List::create(
      Named("series") = found.changes.series,
      Named("omitted") = write_indices(arma::find(found.changes.omitted)),
      Named("cuts") = write_indices(arma::find(found.changes.cuts)),
      Named("terms") = write_terms(found.changes.terms), Named("order") = found.lags.back(),
      Named("converged") = found.converged, Named("too_short") = found.too_short,
      Named("singular") = found.changes.singular,
      Named("lag_log_p") = write_vector(found.lag_log_p),
      Named("outliers") = write_outliers(found.outliers),
      Named("root") = Rcpp::as<bool>(plan["root"]) ? largest_root(sample, found) : NA_REAL,
      Named("volatility") =
          List::create(Named("changes") = volatility.changes, Named("log_p") = volatility.log_p,
                       Named("series_log_p") = write_vector(volatility.series_log_p),
                       Named("path") = write_vector(volatility.path),
                       Named("slow_path") = write_vector(volatility.slow_path)));
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_lag_evidence(const Rcpp::List& data) {
  return write_vector(lag_evidence(read_data(data)));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_residual_cross_lags(const Rcpp::List& data, int farthest) {
  const CrossLags found = residual_cross_lags(read_data(data), farthest);
  return List::create(Named("cause") = write_indices(found.cause),
                      Named("effect") = write_indices(found.effect),
                      Named("statistic") = write_vector(found.statistic),
                      Named("log_p") = write_vector(found.log_p));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_noise_signs(const Rcpp::List& data) {
  const NoiseSigns signs = noise_signs(read_data(data));
  return List::create(
      Named("z") = write_vector(signs.z), Named("z_own") = write_vector(signs.z_own),
      Named("echo") = write_vector(signs.echo), Named("memory") = write_vector(signs.memory),
      Named("variance") = write_vector(signs.variance));
}

// [[Rcpp::export(rng = false)]]
bool cpp_volatility_remains(const Rcpp::List& data, SEXP position) {
  return volatility_remains({{}, {}, {}, read_indices(position), {}}, read_data(data));
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_chi_square(double statistic, double probability, int df) {
  return Rcpp::NumericVector::create(Named("log_tail") = log_chi_square_tail(statistic, df),
                                     Named("critical") = chi_square_critical(probability, df));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_find_terms(const Rcpp::List& data, const Rcpp::List& plan) {
  return write_found(find_terms(read_data(data), read_shape_plan(plan)));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_test_terms(const Rcpp::List& data, const Rcpp::List& plan, SEXP effects,
                          const arma::mat& groups) {
  return write_found(
      test_terms(read_data(data), read_shape_plan(plan), read_indices(effects), groups));
}
