// R's entry points to the search for informative variables.
#include "convert.h"
#include "informative/search.h"

using namespace varcause;

namespace {

SearchPlan read_plan(const Rcpp::List& plan) {
  return {static_cast<SearchPlan::Kind>(read_indices(plan["kind"])[0]),
          Rcpp::as<uword>(plan["n_causes"]),
          Rcpp::as<uword>(plan["n_effects"]),
          Rcpp::as<uword>(plan["n_lags"]),
          Rcpp::as<uword>(plan["horizon"]),
          Rcpp::as<bool>(plan["randomize"]),
          Rcpp::as<mat>(plan["lambda"]),
          Rcpp::as<mat>(plan["enter"]),
          Rcpp::as<mat>(plan["remove"]),
          read_covariance(plan["form"])};
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_select_informative(const Rcpp::List& data, const Rcpp::List& plan, double seed) {
  const Selection selection =
      select_informative(read_data(data), read_plan(plan), static_cast<std::uint64_t>(seed), true);
  mat steps(selection.steps.size(), 5);
  for (uword i = 0; i < steps.n_rows; ++i) {
    const SearchStep& step = selection.steps[i];
    steps.row(i) = arma::rowvec{1.0 * step.round, step.series + 1.0, 1.0 * step.n_causes,
                                step.statistic, static_cast<double>(step.action) + 1};
  }
  return Rcpp::List::create(Rcpp::Named("kept") = write_vector(selection.kept),
                            Rcpp::Named("steps") = steps, Rcpp::Named("links") = selection.links);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_bootstrap_selection(const Rcpp::List& data, const Rcpp::List& plan,
                                   const Rcpp::List& job) {
  return write_draws(bootstrap_selection(read_data(data), read_plan(plan), read_resampling(job)));
}
