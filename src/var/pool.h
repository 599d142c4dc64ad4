// The variables among which a search chooses, and a regression that steps through them.
#ifndef VARCAUSE_VAR_POOL_H
#define VARCAUSE_VAR_POOL_H

#include "var/model.h"
#include "var/swept.h"

namespace varcause {

// The lags, the current values, the last `n_open_terms` exogenous terms, and room for some extra
// variables, all net of the other terms.
class Pool {
 public:
  Pool(const VarData& data, uword n_extras, uword n_open_terms = 0);

  uword n_series() const { return n_; }
  uword n_lags() const { return n_lags_; }
  uword n_lagged() const { return n_ * n_lags_; }
  uword lagged(uword lag_index, uword series) const { return lag_index * n_ + series; }
  uword current(uword series) const { return n_lagged() + series; }
  uword term(uword index) const { return n_lagged() + n_ + index; }
  uword extra(uword index) const { return term(n_open_terms_) + index; }
  // The rows, less the terms and means that were taken out.
  double df() const { return df_; }
  const mat& variables() const { return variables_; }
  const mat& gram() const { return gram_; }

  // Each column of `weights` applied to the series at every lag: by lag, then by column.
  mat lagged_combinations(const mat& weights) const;
  // One row per variable. Any room that is left holds zeros, which no search takes.
  void set_extras(const mat& extras);
  // The same variables in other rows.
  void resample(const Pool& original, const uvec& rows);

 private:
  void form_gram();

  uword n_;
  uword n_lags_;
  uword n_open_terms_;
  double df_;
  mat variables_;  // one observation per column
  mat gram_;
};

// Least squares of one variable of a pool on others, which enter and leave.
class Stepwise {
 public:
  // `pool` must outlive this object.
  explicit Stepwise(const Pool& pool);

  void start(uword response);
  // Does nothing if the variables that are in already determine this one.
  void add(uword variable);
  void remove(uword variable);
  bool has(uword variable) const { return in_[variable]; }
  const std::vector<uword>& members() const { return members_; }
  double unexplained() const { return regression_.evidence(response_).precision; }

  // What the data say about one variable's coefficient, given the others that are in.
  struct CoefficientTest {
    double t_squared = 0;
    double estimate = 0;
    double precision = 0;  // the variable's sum of squares, net of those others
    double variance = 0;   // of the estimate
    double df = 1;

    double likelihood_ratio() const { return df * std::log1p(t_squared / df); }
  };
  CoefficientTest test(uword variable) const;

  // The members, and the other variables whose squared t statistic may reach their floor.
  std::vector<uword> contenders(const vec& floors) const;

  // Makes the best move until none is left or `most` variables are in. `log_odds` takes a variable
  // and its test, and is infinite for those that must stay in. It is not asked about one that is
  // out and whose squared t statistic falls short of its entry in `floors`.
  template <class LogOdds>
  void search(uword most, const vec& floors, const LogOdds& log_odds) {
    // More moves let a search go on exchanging variables; fewer cut it short.
    constexpr int kMovesPerMember = 3;
    for (uword moves = 0; moves < kMovesPerMember * most; ++moves) {
      uword best = 0;
      double best_gain = 0;
      for (const uword variable : members_.size() < most ? contenders(floors) : members_) {
        const double gain = log_odds(variable, test(variable)) * (has(variable) ? -1 : 1);
        if (gain > best_gain + 1e-9) std::tie(best, best_gain) = std::pair(variable, gain);
      }
      if (best_gain == 0) return;
      has(best) ? remove(best) : add(best);
    }
  }

 private:
  const Pool& pool_;
  SweptRegression regression_;
  const vec& totals_;
  uword response_ = 0;
  std::vector<bool> in_;
  std::vector<uword> members_;
};

}  // namespace varcause

#endif
