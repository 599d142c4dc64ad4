// Wald statistics under any zero restrictions and any covariance of the coefficients.
#ifndef VARCAUSE_VAR_SANDWICH_H
#define VARCAUSE_VAR_SANDWICH_H

#include <vector>

#include "var/wald.h"

namespace varcause {

struct Covariance {
  bool robust = false;
  double leverage_power = 0;  // residuals are divided by (1 - leverage) to this power
  bool inflate = false;       // by rows / degrees of freedom, as in HC1
  uword hac_lags = 0;         // Bartlett weights on this many autocovariances of the scores
  bool by_unit = false;       // in place of those three: the jackknife over a panel's runs
};

// The regressions of some equations, kept row by row so that many hypotheses can be tested.
class Sandwich {
 public:
  // `data` must outlive this object.
  Sandwich(const VarData& data, Moments& moments, const uvec& effects, Covariance covariance);

  // The hypothesis' effects must be among the constructor's. By unit, it is scaled as Hotelling's,
  // so that with G groups and r restrictions its r-th part is F(r, G - r).
  double wald(const Hypothesis& hypothesis) const;

 private:
  struct Group {
    uvec regressors;
    mat weights;  // regressors x rows: the coefficients are these times the left-hand side
  };

  double unit_wald(const Hypothesis& hypothesis) const;
  void add_group(Moments& moments, const mat& variables, const uvec& equations);

  const VarData& data_;
  Covariance covariance_;
  std::vector<Group> groups_;
  uvec group_of_;     // by series
  mat coefficients_;  // series x regressors
  mat residuals_;     // series x rows, scaled as the covariance asks
  mat deviations_;    // by unit: see jackknife_deviations()
};

}  // namespace varcause

#endif
