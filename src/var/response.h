// Impulse responses, in time and by frequency.
#ifndef VARCAUSE_VAR_RESPONSE_H
#define VARCAUSE_VAR_RESPONSE_H

#include "var/sparse.h"

namespace varcause {

// Steps through the responses to the shocks in the columns of `impact`, keeping only the last few.
class ResponseWalk {
 public:
  ResponseWalk(const VarModel& model, const mat& impact);

  // Shocks x series, so the transpose of a response. At first, that of the impact.
  const double* current() const { return history_.colptr(place_); }
  void advance();

 private:
  void advance_sparsely();

  // One of these two is empty.
  std::vector<LagBlock> blocks_;
  std::vector<Coefficient> coefficients_;
  uword order_;
  uword shocks_;
  uword place_;
  mat history_;  // one response per column, oldest first; it slides back when full
};

// Steps 0, ..., steps - 1, one flattened response per column.
mat impulse_responses(const VarModel& model, const mat& impact, uword steps);

// The same for a unit of each outside regressor in one period. `places` is regressors x lags from
// 0: the term that holds each, or any number beyond the terms where there is none.
mat dynamic_multipliers(const VarModel& model, const arma::umat& places, uword steps);

// The sum over all steps s of the response times exp(-i s frequency).
arma::cx_mat frequency_response(const VarModel& model, const mat& impact, double frequency);

}  // namespace varcause

#endif
