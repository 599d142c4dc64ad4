// Which of two series moves first within a period, as far as non-Gaussian shocks can tell.
#ifndef VARCAUSE_NETWORK_DIRECTION_H
#define VARCAUSE_NETWORK_DIRECTION_H

#include "network/blocks.h"

namespace varcause {

// Hyvarinen and Smith's (2013) likelihood ratio over its standard error, for the shocks that the
// variables in `past` leave. It is positive if `first` causes `second`.
double shock_direction(const Pool& pool, uword first, uword second, const Block& past);

}  // namespace varcause

#endif
