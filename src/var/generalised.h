// Generalised responses (Koop, Pesaran and Potter 1996) of a draw with curves or products.
#ifndef VARCAUSE_VAR_GENERALISED_H
#define VARCAUSE_VAR_GENERALISED_H

#include "resample/parallel.h"
#include "var/structural.h"

namespace varcause {

// The sample from which the draws' histories and shocks are taken.
class Histories {
 public:
  // `sample` must outlive this object.
  Histories(VarData data, const StructuralDraws& sample);

  const VarData& data() const { return data_; }
  const StructuralDraws& sample() const { return sample_; }
  // A draw's coefficients in the units of the data: its terms, its lags in levels, and its links.
  mat coefficients(const mat& slices) const;
  // Both series x rows: what those leave, at the average volatility, and the exogenous terms' part.
  mat shocks(const mat& coefficients) const { return left_by(coefficients, net_); }
  mat means(const mat& coefficients) const { return left_by(coefficients, explained_); }

 private:
  static mat left_by(const mat& coefficients, const mat& variables);

  VarData data_;
  const StructuralDraws& sample_;
  // Both have the rows down, which suits a product with a few series' coefficients.
  mat net_;  // the terms, lags and current values, net of the exogenous terms
  mat explained_;
};

struct ShockQuery {
  // By shock, in standard deviations. With zeros they are drawn from the observed ones.
  vec sizes;
  // With 0 the variances are summed until the responses die out.
  uword steps;
  uword n_histories;
};

// A response is what one shock adds to the expected path after an observed history.
struct Generalised {
  mat responses;  // their mean over the histories, one flattened step per column; empty without
                  // steps
  mat variances;  // [effect, cause]: their mean square, summed over the steps
  uword shock_steps = 0;  // that were simulated, over all shocks
};

Generalised generalised_responses(const Histories& histories, const OrderedDraw& draw,
                                  const ShockQuery& query, Stream& stream);

// Each draw's mean responses, flattened.
Draws posterior_responses(const Histories& histories, const vec& sizes, uword steps,
                          const Job& job);

// As many histories for each draw as keep the whole simulation to about a second.
uword affordable_histories(const Histories& histories, uword steps);

}  // namespace varcause

#endif
