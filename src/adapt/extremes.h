// Finds the episodes that dwarf the rest of a sample, before they can mislead any other check.
#ifndef VARCAUSE_ADAPT_EXTREMES_H
#define VARCAUSE_ADAPT_EXTREMES_H

#include "adapt/outliers.h"

namespace varcause {

// Such an episode has several rows, and those after its first contradict the model of all other
// rows. A lone shock that the system passes on is none, and neither is one flood among many.
// `sample` loses the episodes' rows, as responses and as lags.
std::vector<Outlier> remove_dominant_episodes(Sample& sample);

}  // namespace varcause

#endif
