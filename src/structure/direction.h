// What the shape of two series' shocks says about a link between them within the period.
#ifndef VARCAUSE_STRUCTURE_DIRECTION_H
#define VARCAUSE_STRUCTURE_DIRECTION_H

#include <vector>

#include "numeric/linalg.h"
#include "resample/stream.h"

namespace varcause {

enum Relation : unsigned char { kForward, kBackward, kSharedShock };

// Normal shocks of constant variance fit every rotation of a pair alike. Shocks that are not
// normal, or whose volatility changes by shock, are most distinct in the true one. A link is a
// rotation that leaves its cause's shock as it is, and a shared shock is any between the two links.
class ShapeEvidence {
 public:
  // `innovations` is rows x series, and must outlive this object.
  explicit ShapeEvidence(const mat& innovations);

  // Judges a pair net of the series `given`. Until then its ratios are 1.
  void weigh(uword first, uword second, const uvec& given);
  // A likelihood ratio; kForward is a link from the first series to the second. A pair's three
  // ratios average 1, so they bear on the kind of a relation and not on whether there is one.
  double ratio(uword first, uword second, Relation relation) const {
    if (relation == kSharedShock) return shared_.at(first, second);
    return relation == kForward ? links_.at(second, first) : links_.at(first, second);
  }
  // That ratio, drawn towards 1 as far as the shapes are in doubt.
  double trusted(double ratio) const { return trust_ * ratio + 1 - trust_; }
  // Learns how far to trust the shapes, from the ratios of the relations that now hold.
  void update_trust(const std::vector<double>& ratios, Stream& stream);

 private:
  const mat& innovations_;
  mat links_;  // [effect, cause]
  mat shared_;
  double trust_;
};

}  // namespace varcause

#endif
