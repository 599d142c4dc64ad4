// Directed graphs given as [effect, cause] matrices: a non-zero entry is an edge.
#ifndef VARCAUSE_NUMERIC_GRAPH_H
#define VARCAUSE_NUMERIC_GRAPH_H

#include <cstdint>
#include <vector>

#include "numeric/linalg.h"

namespace varcause {

// The transitive closure, as one bit set of ancestors per node. Every node reaches itself.
class Reachability {
 public:
  explicit Reachability(const mat& edges);

  uword size() const { return size_; }
  bool reaches(uword cause, uword effect) const {
    return ((bits_[effect * words_ + cause / 64] >> (cause % 64)) & 1U) != 0;
  }
  // Whether the node reaches everything that reaches it, so that nothing enters its class.
  bool is_source(uword node) const;
  // The strongly connected components that nothing enters, in the order of their first members.
  std::vector<uvec> source_classes() const;
  // [effect, cause]: 1 where the cause reaches the effect.
  mat as_matrix() const;
  // 1 in a source class, and otherwise one more than the greatest level that enters the class.
  uvec levels() const;
  // By node, the first of those that it reaches and is reached by.
  uvec leaders() const;

 private:
  uword size_;
  uword words_;
  std::vector<std::uint64_t> bits_;
};

}  // namespace varcause

#endif
