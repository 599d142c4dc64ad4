// The curves and products that an equation could have, and the evidence for each.
#ifndef VARCAUSE_ADAPT_DICTIONARY_H
#define VARCAUSE_ADAPT_DICTIONARY_H

#include "var/curves.h"

namespace varcause {

// What all equations share. Its inputs are the first lags of every series, then the current values.
struct Dictionary {
  // `data` must outlive this object. `integrated` is 1 for the series that enter by their changes.
  Dictionary(const VarData& data, const uvec& integrated);

  uword size() const { return inputs.size(); }
  bool is_current(uword input) const { return inputs[input].lag == 0; }

  const VarData& data;
  mat variables;  // see centred_variables()
  mat basis;      // orthonormal, of all regressors; empty in a sparse model
  std::vector<Input> inputs;
  std::vector<mat> curves;  // by input
  vec weights;              // by input: its prior weight, which falls with the lag
  mat standard;             // inputs x rows
  // rows x inputs: the interval of each value, and how far along it that lies.
  arma::Mat<unsigned char> intervals;
  mat fractions;
  mat product_squares;  // the mean square of each product; empty among many series
  mat linear;           // effects x inputs: 1 where the line is clearly there
  mat line_evidence;    // [effect, cause]: the sum of the squared t statistics of such lines
};

// A curve in one input, or the product of two.
struct Trial {
  static constexpr uword kCurve = static_cast<uword>(-1);
  uword first;
  uword second = kCurve;
  double log_weight = 0;  // its share of the level
  double log_p = 0;       // allowing for that, and so possibly above 0
  double statistic = 0;   // robust to heteroskedasticity and outliers
  uword df = 0;
  double share = 0;  // of the residuals' variance
  double cost = 0;   // by which the best is chosen; lower is better
};

// One equation, as terms are added to it.
class EquationSearch {
 public:
  // `usable` is by input. The dictionary must outlive this object.
  EquationSearch(const Dictionary& dictionary, uword effect, uvec usable);

  // The few best candidates among the usable inputs that have at least one of the `needed`, judged
  // exactly and the best first. Current values are judged beside their lines.
  std::vector<Trial> best(const uvec& needed) const;
  Term term(const Trial& candidate) const;
  void add(const Trial& candidate);
  void set_usable(uvec usable) { usable_ = std::move(usable); }

  const mat& residuals() const { return residuals_; }
  // What would be left after the lines of a candidate's current values, and after its own columns
  // too.
  std::pair<mat, mat> residuals_with(const Trial& candidate) const;

 private:
  mat net(mat columns) const;
  mat lines_of(const Trial& candidate) const;
  mat directions(const Trial& candidate, const mat& lines) const;
  void judge(Trial& candidate) const;
  std::vector<Trial> rough_ranking(const uvec& needed) const;

  const Dictionary& dictionary_;
  uword effect_;
  uvec usable_;
  vec active_;     // by input: 1 if the equation already has it
  mat own_basis_;  // orthonormal, beyond the dictionary's
  mat residuals_;  // one row
  double df_;
  std::vector<std::pair<uword, uword>> added_;
};

}  // namespace varcause

#endif
