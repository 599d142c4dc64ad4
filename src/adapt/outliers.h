// Finds the values that do not pass through the system as its model says, and sets them aside.
#ifndef VARCAUSE_ADAPT_OUTLIERS_H
#define VARCAUSE_ADAPT_OUTLIERS_H

#include <vector>

#include "adapt/sample.h"

namespace varcause {

struct Outlier {
  enum Kind {
    kAdditive,    // values were replaced by what the rows around them imply
    kAftershock,  // a row after a large shock would have dominated the estimates, and is omitted
    kFirstRow,    // a far-off value that only ever serves as a lag is not used
    kLastRow,     // no later row can confirm it, so it is omitted
    kEpisode,     // several values at once or in turn, neither explained nor used as lags
    kUndecided    // a huge value that may be a fault or a shock; it is left out likewise
  };
  Kind kind;
  uword first;
  uword last;
  double size;  // of its most surprising value, in standard deviations of a shock
  // Twice the log Bayes factor that the rows after it give to a fault, against a real shock.
  double evidence = 0;
  bool stands_out = false;  // whether it is too large and too isolated for an ordinary shock
};

// Rewrites the series, omitted rows and cuts of `changes`. Their old values only start the search.
std::vector<Outlier> set_aside_outliers(const Sample& sample, const uvec& lags, Changes& changes);

}  // namespace varcause

#endif
