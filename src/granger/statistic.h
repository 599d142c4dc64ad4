// One-step Granger statistics under any restrictions and covariance, and their bootstrap.
#ifndef VARCAUSE_GRANGER_STATISTIC_H
#define VARCAUSE_GRANGER_STATISTIC_H

#include "var/bootstrap.h"
#include "var/sandwich.h"

namespace varcause {

struct GrangerForm {
  bool likelihood_ratio = false;
  Covariance covariance;
};

// The Wald or likelihood-ratio statistic.
double granger_statistic(const VarData& data, const Hypothesis& hypothesis, const GrangerForm& form,
                         double min_pivot = kEstimatePivot);

// In samples drawn with every lag of the causes removed from the effects' equations.
Draws bootstrap_granger(const VarData& data, const Hypothesis& hypothesis, const GrangerForm& form,
                        const Resampling& resampling);

}  // namespace varcause

#endif
