// The direct links among many series, judged by their size and directed where the data allow.
#ifndef VARCAUSE_NETWORK_LINKS_H
#define VARCAUSE_NETWORK_LINKS_H

#include "network/equation.h"
#include "resample/parallel.h"

namespace varcause {

struct NetworkPlan {
  uvec term_sizes;     // the last exogenous terms, in blocks that compete with the series
  mat allowed_now;     // [effect, cause]
  double least_share;  // of the effect's largest link
};

enum Basis : unsigned char { kNoEdge, kByLags, kByShocks, kByRestriction, kUndirected };

// All [effect, cause]. The last four are zero where there is no edge.
struct Network {
  mat strength;
  mat size;  // the gain, given the effect's other links
  mat basis;
  mat step;
  mat estimate;
  mat n_coefficients;  // 0 too for a link that only the equation of its cause has chosen
  vec df;              // by effect
  uword n_factors;
};

Network find_network(const VarData& data, const NetworkPlan& plan, uword threads);

// Each draw lists 1 + the flat index of the edges found in one sample of blocks of rows, then
// zeros.
Draws resample_network(const VarData& data, const NetworkPlan& plan, uword block_length,
                       const Job& job);

}  // namespace varcause

#endif
