// Conversions between R's lists and the core's structs, shared by the bindings. R counts from 1
// and the core from 0; that changes here and nowhere else.
#ifndef VARCAUSE_CONVERT_H
#define VARCAUSE_CONVERT_H

#include "var/bootstrap.h"
#include "var/decomposition.h"
#include "var/sandwich.h"

namespace varcause {

uvec read_indices(SEXP indices);
Panel read_panel(const Rcpp::List& data);
VarData read_data(const Rcpp::List& data);
VarModel read_model(const Rcpp::List& model);
Shocks read_shocks(const Rcpp::List& shocks);
Horizon read_horizon(const Rcpp::List& horizon);
Covariance read_covariance(const Rcpp::List& form);
Hypothesis read_hypothesis(const Rcpp::List& test);
Job read_job(const Rcpp::List& job);
Resampling read_resampling(const Rcpp::List& job);

Rcpp::IntegerVector write_indices(const uvec& indices);
Rcpp::NumericVector write_vector(const vec& values);
Rcpp::List write_draws(const Draws& draws);

}  // namespace varcause

#endif
