#include "numeric/graph.h"

namespace varcause {

Reachability::Reachability(const mat& edges)
    : size_(edges.n_rows), words_((size_ + 63) / 64), bits_(std::size_t{size_} * words_) {
  for (uword cause = 0; cause < size_; ++cause) {
    for (uword effect = 0; effect < size_; ++effect) {
      if (cause == effect || edges.at(effect, cause) != 0) {
        bits_[effect * words_ + cause / 64] |= std::uint64_t{1} << (cause % 64);
      }
    }
  }
  for (uword via = 0; via < size_; ++via) {
    for (uword effect = 0; effect < size_; ++effect) {
      if (!reaches(via, effect)) continue;
      for (uword w = 0; w < words_; ++w) bits_[effect * words_ + w] |= bits_[via * words_ + w];
    }
  }
}

bool Reachability::is_source(uword node) const {
  for (uword other = 0; other < size_; ++other) {
    if (reaches(other, node) && !reaches(node, other)) return false;
  }
  return true;
}

std::vector<uvec> Reachability::source_classes() const {
  std::vector<uvec> classes;
  std::vector<bool> placed(size_);
  for (uword node = 0; node < size_; ++node) {
    if (placed[node] || !is_source(node)) continue;
    std::vector<uword> members;
    for (uword other = node; other < size_; ++other) {
      if (!reaches(other, node)) continue;
      members.push_back(other);
      placed[other] = true;
    }
    classes.emplace_back(members);
  }
  return classes;
}

uvec Reachability::leaders() const {
  uvec leader(size_, arma::fill::zeros);
  for (uword node = 0; node < size_; ++node) {
    while (!reaches(leader[node], node) || !reaches(node, leader[node])) ++leader[node];
  }
  return leader;
}

mat Reachability::as_matrix() const {
  mat paths(size_, size_);
  for (uword i = 0; i < paths.n_elem; ++i) paths[i] = reaches(i / size_, i % size_) ? 1 : 0;
  return paths;
}

uvec Reachability::levels() const {
  uvec level(size_, arma::fill::ones);
  // A node has more ancestors than any of its own ancestors in another class.
  const uvec by_ancestors = arma::stable_sort_index(arma::sum(as_matrix(), 1));
  for (const uword node : by_ancestors) {
    for (uword cause = 0; cause < size_; ++cause) {
      if (reaches(cause, node) && !reaches(node, cause))
        level[node] = std::max(level[node], level[cause] + 1);
    }
  }
  return level;
}

}  // namespace varcause
