// Conversions between R's lists and the core's structs, shared by the bindings. R counts from 1
// and the core from 0; that changes here and nowhere else.
#ifndef VARCAUSE_CONVERT_H
#define VARCAUSE_CONVERT_H

#include <vector>

#include "var/bootstrap.h"
#include "var/decomposition.h"
#include "var/sandwich.h"
#include "var/structural.h"

namespace varcause {

uvec read_indices(SEXP indices);
Panel read_panel(const Rcpp::List& data);
VarData read_data(const Rcpp::List& data);
VarModel read_model(const Rcpp::List& model);
Identification read_identification(const Rcpp::List& scheme);
Shocks read_shocks(const Rcpp::List& shocks);
Horizon read_horizon(const Rcpp::List& horizon);
Covariance read_covariance(const Rcpp::List& form);
Hypothesis read_hypothesis(const Rcpp::List& test);
Job read_job(const Rcpp::List& job);
Resampling read_resampling(const Rcpp::List& job);
Terms read_terms(const Rcpp::List& terms);
StructuralDraws read_structural(const Rcpp::List& sample);

Rcpp::IntegerVector write_indices(const uvec& indices);
Rcpp::NumericVector write_vector(const vec& values);
Rcpp::List write_term(const Term& term);
Rcpp::List write_structural(const StructuralDraws& sample);
// A matrix whose columns have names.
Rcpp::NumericMatrix write_columns(const mat& values, const Rcpp::CharacterVector& names);

// The core packs a task's results into one vector, and its binding names the parts.
struct Part {
  static constexpr uword kRest = static_cast<uword>(-1);  // whatever the other parts leave
  const char* name;
  uword size = kRest;
};
using Parts = std::vector<Part>;

// One matrix for each part, with a row for each column of `packed`.
Rcpp::List write_parts(const mat& packed, const Parts& parts);
// Those `parts`, which tasks `failed`, and the message of the first `failure`.
Rcpp::List write_draws(const Draws& draws, const Parts& parts);

}  // namespace varcause

#endif
