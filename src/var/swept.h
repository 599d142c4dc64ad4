// One equation's Gaussian posterior as regressors enter and leave it.
#ifndef VARCAUSE_VAR_SWEPT_H
#define VARCAUSE_VAR_SWEPT_H

#include <vector>

#include "numeric/linalg.h"
#include "resample/odds.h"

namespace varcause {

struct Normal {
  double mean;
  double variance;
};

// The log-likelihood of one coefficient b with the others integrated out:
// slope * b - precision * b^2 / 2.
struct Evidence {
  double precision;
  double slope;

  // Of b drawn from `prior`, against b = 0.
  Odds bayes_factor(Normal prior) const {
    const double spread = 1 + precision * prior.variance;
    const double fit =
        slope * (slope * prior.variance + 2 * prior.mean) - precision * prior.mean * prior.mean;
    return {fit / (2 * spread), spread};
  }
};

// The sweep operator, keeping only the rows of the regressors that are in. Reading a regressor's
// evidence is O(1), and moving one is O(regressors in x all regressors).
class SweptRegression {
 public:
  explicit SweptRegression(const mat& gram);

  // Starts again with no regressors, for the log-likelihood slopes' b - weight b' gram b / 2. The
  // gram may have changed since the last start.
  void reset(double weight, const vec& slopes);
  // The same where the response is one of the gram's variables.
  void start_on(uword response, double weight);
  void add(uword regressor, Normal prior);
  void remove(uword regressor);
  // Of the regressors that were added since the last start, each given those that were then in.
  Odds bayes_factor() const { return added_; }
  Evidence evidence(uword regressor) const {
    const Normal prior = priors_[regressor];
    if (prior.variance == 0) return {std::max(diagonal_[regressor], 0.0), slopes_[regressor]};
    const double precision = -1 / diagonal_[regressor];
    return {std::max(precision - 1 / prior.variance, 0.0),
            precision * slopes_[regressor] - prior.mean / prior.variance};
  }
  // For two regressors that are out: the second's evidence once the first is in with `prior`.
  Evidence evidence_after(uword first, Normal prior, uword second) const;
  // The posterior mean of a regressor that is in.
  double mean(uword regressor) const { return slopes_[regressor]; }
  // The evidence for all regressors at once. It holds only for those that are out.
  const vec& slopes() const { return slopes_; }
  const vec& precisions() const { return diagonal_; }
  const vec& totals() const { return totals_; }
  // A draw of all coefficients; those that are out are zero.
  vec draw(Stream& stream);

 private:
  void clear(double weight);
  void eliminate(uword regressor, double pivot, double sign);

  const mat& gram_;
  vec totals_;  // its diagonal
  double weight_ = 1;
  Odds added_;
  std::vector<uword> active_;
  std::vector<uword> entered_;  // the same in their order of entry, which draws follow
  std::vector<Normal> priors_;  // by regressor; a variance of 0 marks one that is out
  mat rows_;                    // the swept matrix's row for each of active_, as its first columns
  uvec slots_;                  // by regressor: which column that is
  vec diagonal_;
  vec slopes_;  // the posterior mean where active
  vec pivot_row_;
  vec factors_;               // workspace, by active regressor
  std::vector<double> root_;  // workspace
};

}  // namespace varcause

#endif
