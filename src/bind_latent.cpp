// R's entry points to the models with latent values.
#include "convert.h"
#include "latent/completions.h"
#include "latent/likelihood.h"

using namespace varcause;
using Rcpp::List;
using Rcpp::Named;

// The fields of cpp_fit_var(), and what only latent values have.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_latent(const Rcpp::List& data, bool precise, bool penalised) {
  Smoother smoother(read_data(data), penalised);
  const LatentFit found = fit_latent(smoother, precise ? kEstimateTolerance : kDrawTolerance);
  const VarModel& model = found.fit.model;
  return List::create(
      Named("coefficients") = model.coefficients, Named("sigma") = model.sigma,
      Named("residuals") = smoother.residuals(model), Named("unit_roots") = model.unit_roots,
      Named("weakest_pivot") = found.fit.weakest_pivot, Named("converged") = found.converged,
      Named("series") = smoother.data().series, Named("log_likelihood") = found.log_likelihood,
      Named("noise") = write_vector(smoother.data().readings.noise));
}

// A fixed seed makes the draws a function of the data alone; `index` picks another one.
// [[Rcpp::export(rng = false)]]
arma::mat cpp_draw_completion(const Rcpp::List& data, int index) {
  Stream stream(1, index);
  return draw_completion(read_data(data), stream);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_draw_completions(const Rcpp::List& data, int count, int thinning) {
  Stream stream(2, 0);
  const Completions drawn = draw_completions(read_data(data), count, thinning, stream);
  return List::create(Named("cells") = write_indices(drawn.cells), Named("values") = drawn.values,
                      Named("coefficients") = drawn.coefficients,
                      Named("variances") = write_vector(drawn.variances));
}
