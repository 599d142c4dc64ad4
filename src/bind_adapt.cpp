// R's entry point to adaptation.
#include "adapt/adapt.h"
#include "adapt/order.h"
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
  for (const List offer : List(data["candidates"])) {
    sample.candidates.push_back({Rcpp::as<mat>(offer["terms"]), Rcpp::as<uvec>(offer["ends"]),
                                 Rcpp::as<bool>(offer["whole"]), Rcpp::as<bool>(offer["slow"])});
  }
  return sample;
}

AdaptPlan read_adapt_plan(const List& plan) {
  return {Rcpp::as<uvec>(plan["lags"]),
          Rcpp::as<uword>(plan["max_order"]),
          Rcpp::as<double>(plan["rows_per_coefficient"]),
          Rcpp::as<bool>(plan["shift"]),
          Rcpp::as<bool>(plan["outliers"]),
          Rcpp::as<bool>(plan["volatility"])};
}

// A shift has candidate 0, and its extent is a position.
List write_terms(const std::vector<MeanTerm>& terms) {
  List out;
  for (const MeanTerm& term : terms) {
    out.push_back(List::create(Named("candidate") = term.is_shift() ? 0 : term.candidate + 1,
                               Named("extent") = term.extent + (term.is_shift() ? 1 : 0),
                               Named("log_p") = write_vector(term.log_p),
                               Named("least_log_p") = term.least_log_p()));
  }
  return out;
}

// One row each: the kind, the first row, the last row and the size.
mat write_outliers(const std::vector<Outlier>& outliers) {
  mat out(outliers.size(), 4);
  for (uword i = 0; i < out.n_rows; ++i) {
    const Outlier& one = outliers[i];
    out.row(i) = {static_cast<double>(one.kind) + 1, one.first + 1.0, one.last + 1.0, one.size};
  }
  return out;
}

List write_leftovers(const Leftovers& left) {
  const Bend& bend = left.bend;
  return List::create(Named("root") = left.largest_root, Named("cause") = bend.cause + 1,
                      Named("effect") = bend.effect + 1, Named("lag") = bend.lag,
                      Named("share") = bend.share, Named("log_p") = bend.log_p);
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
      Named("lag_log_p") = write_vector(found.lag_log_p),
      Named("outliers") = write_outliers(found.outliers),
      Named("leftovers") = Rcpp::as<bool>(plan["leftovers"])
                               ? write_leftovers(find_leftovers(sample, found))
                               : List(),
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
bool cpp_volatility_remains(const Rcpp::List& data, SEXP position) {
  return volatility_remains({{}, {}, {}, read_indices(position), {}}, read_data(data));
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_chi_square(double statistic, double probability, int df) {
  return {log_chi_square_tail(statistic, df), chi_square_critical(probability, df)};
}
