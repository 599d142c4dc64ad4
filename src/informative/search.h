// Hung and Tseng's search for the variables that carry a causal relation between two groups.
#ifndef VARCAUSE_INFORMATIVE_SEARCH_H
#define VARCAUSE_INFORMATIVE_SEARCH_H

#include <cstdint>
#include <vector>

#include "var/bootstrap.h"
#include "var/sandwich.h"

namespace varcause {

// The series of the data are the causes, then the effects, then any that are always conditioned on.
struct SearchPlan {
  enum class Kind { kForward, kBackward, kStepwise, kExhaustive };
  Kind kind;
  uword n_causes;
  uword n_effects;
  uword n_lags;  // that are tested, from the first
  uword horizon;
  bool randomize;
  // Row m - 1 applies when m causes are in the VAR; columns are for testing a cause and an effect.
  // Critical values come ready, because workers may not call R's distribution functions.
  mat lambda;
  mat enter;
  mat remove;
  Covariance covariance;  // a robust one needs a horizon of 1
};

struct SearchStep {
  enum Action { kTested, kEntered, kRemoved, kKept };
  uword round;
  uword series;
  uword n_causes;
  double statistic;
  Action action;
};

struct Selection {
  vec kept;  // 1 or 0 for each cause and effect
  std::vector<SearchStep> steps;
  mat links;  // effects x causes: each kept cause's statistic for each effect, where asked for
};

// `seed` fixes the noise of each hypothesis, so a test that recurs gives the same answer.
Selection select_informative(const VarData& data, const SearchPlan& plan, std::uint64_t seed,
                             bool with_links);

// Each draw is `kept` for a sample from the full model.
Draws bootstrap_selection(const VarData& data, const SearchPlan& plan,
                          const Resampling& resampling);

}  // namespace varcause

#endif
