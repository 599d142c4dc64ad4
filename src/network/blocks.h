// Least squares of one series' current value on blocks of a pool's variables.
#ifndef VARCAUSE_NETWORK_BLOCKS_H
#define VARCAUSE_NETWORK_BLOCKS_H

#include <vector>

#include "var/pool.h"

namespace varcause {

using Block = std::vector<uword>;

// Gram and Schmidt's process on the cross-products. A gain is the fall in the log of the variance
// that is left unexplained.
class BlockRegression {
 public:
  // `own_share`, by variable, is the weight of the response in it. That much is taken out, so that
  // a factor is made of the other series alone. `pool` must outlive this object.
  BlockRegression(const Pool& pool, uword response, vec own_share);

  void add(const Block& block);
  // The gain from the first variable of the block, the first two, and so on.
  void running_gains(const uword* block, uword size, std::vector<double>& gains) const;
  double gain(const Block& block) const;
  // If the block were added: each of its coefficients, and that over its standard error.
  mat estimates(const Block& block) const;
  double df() const { return pool_.df() - size_; }

 private:
  double raw_product(uword a, uword b) const;
  // Of two variables, net of those that are in.
  double product(uword a, uword b) const;

  const Pool& pool_;
  uword response_;
  vec own_share_;
  mat loadings_;  // by variable, in its column: its products with the orthonormal regressors
  uword size_ = 0;
  mutable std::vector<double> work_;
};

}  // namespace varcause

#endif
