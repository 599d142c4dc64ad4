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
    kLastRow      // no later row can confirm it, so it is omitted
  };
  Kind kind;
  uword first;
  uword last;
  double size;  // of its most surprising value, in standard deviations of a shock
};

// Rewrites the series, omitted rows and cuts of `changes`. Their old values only start the search.
std::vector<Outlier> set_aside_outliers(const Sample& sample, const uvec& lags, Changes& changes);

}  // namespace varcause

#endif
