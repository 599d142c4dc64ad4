// R's entry points to the graph routines, and to the kernels so as to choose and test them.
#include "convert.h"
#include "numeric/assignment.h"
#include "numeric/blas.h"
#include "numeric/dense.h"
#include "numeric/eigenvalues.h"
#include "numeric/graph.h"
#include "numeric/statistics.h"

using namespace varcause;

// [[Rcpp::export(rng = false)]]
std::string cpp_use_instruction_set(const std::string& widest) {
  return use_instruction_set(widest);
}

// [[Rcpp::export(rng = false)]]
arma::mat cpp_times(const arma::mat& left, const arma::mat& right) { return times(left, right); }

// Of standardised `terms`, with time across columns: those that no earlier ones repeat on the
// `rows`.
// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector cpp_independent_terms(const arma::mat& terms, const arma::uvec& rows) {
  return write_indices(independent_rows(terms, rows - 1));
}

// Each column less its `centre`, over its root mean square, as a row. Missing cells become zero.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_standardise(const arma::mat& columns, const arma::vec& centre) {
  mat values(arma::size(columns), arma::fill::none);
  vec scale(columns.n_cols);
  for (uword j = 0; j < columns.n_cols; ++j) {
    double squares = 0;
    double count = 0;
    for (uword t = 0; t < columns.n_rows; ++t) {
      const double value = columns.at(t, j) - centre[j];
      values.at(t, j) = std::isnan(value) ? 0 : value;
      squares += values.at(t, j) * values.at(t, j);
      count += std::isnan(value) ? 0 : 1;
    }
    scale[j] = squares > 0 ? std::sqrt(squares / count) : 1;
    values.col(j) /= scale[j];
  }
  return Rcpp::List::create(Rcpp::Named("values") = transpose(values),
                            Rcpp::Named("scale") = write_vector(scale));
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_contrasts(const arma::vec& values) {
  const Contrasts sums = sum_contrasts({values.memptr(), values.memptr(), 1, 0}, values.n_elem);
  return Rcpp::NumericVector::create(Rcpp::Named("log_cosh") = sums.log_cosh,
                                     Rcpp::Named("bell") = sums.bell);
}

// [[Rcpp::export(rng = false)]]
bool cpp_use_blas(bool wanted) { return use_blas(wanted); }

// [[Rcpp::export(rng = false)]]
bool cpp_set_blas_reentrant(bool reentrant) { return set_blas_reentrant(reentrant); }

// [[Rcpp::export(rng = false)]]
arma::cx_vec cpp_eigenvalues(const arma::mat& square) { return eigenvalues(square); }

// [[Rcpp::export(rng = false)]]
arma::mat cpp_reachability(const arma::mat& edges) { return Reachability(edges).as_matrix(); }

// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector cpp_levels(const arma::mat& edges) {
  return write_indices(Reachability(edges).levels() - 1);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_closed_classes(const arma::mat& influence) {
  Rcpp::List classes;
  for (const uvec& members : Reachability(influence).source_classes()) {
    classes.push_back(write_indices(members));
  }
  return classes;
}

// For each row, its column.
// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector cpp_assignment(const arma::mat& costs) {
  return write_indices(cheapest_assignment(costs.t()));
}

// [[Rcpp::export(rng = false)]]
arma::mat cpp_percentiles(const arma::mat& draws, const arma::vec& shares) {
  return percentiles(draws, shares);
}
