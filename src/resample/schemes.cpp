#include "resample/schemes.h"

#include <utility>

namespace varcause {

// The residual scheme is the block scheme with blocks of one. Centring by position in the block
// (Brueggemann, Jentsch and Trenkler 2016) gives every drawn shock a mean of zero.
ShockSampler::ShockSampler(mat residuals, Scheme scheme)
    : residuals_(std::move(residuals)), scheme_(std::move(scheme)) {
  ends_ =
      arma::join_cols(uvec(arma::find(arma::diff(scheme_.strata)) + 1), uvec{residuals_.n_cols});
  if (scheme_.kind != Scheme::Kind::kBlock) scheme_.block_length = 1;
  const uword starts = residuals_.n_cols - scheme_.block_length + 1;
  block_means_.zeros(residuals_.n_rows, scheme_.block_length);
  if (scheme_.kind == Scheme::Kind::kWild) return;
  for (uword offset = 0; offset < scheme_.block_length; ++offset) {
    block_means_.col(offset) = arma::mean(residuals_.cols(offset, offset + starts - 1), 1);
  }
}

void ShockSampler::draw(Stream& stream, std::vector<Pick>& picks) const {
  if (scheme_.kind == Scheme::Kind::kWild) {
    for (uword k = 0; k < picks.size(); ++k)
      picks[k] = {residuals_.colptr(k), block_means_.memptr(), stream.sign()};
    return;
  }
  uword k = 0;
  for (const uword end : ends_) {
    const uword first = k;
    const uword length = std::clamp<uword>((end - first) / 2, 1, scheme_.block_length);
    const uword last = end == residuals_.n_cols ? picks.size() : end;
    while (k < last) {
      const uword start = first + stream.below(end - first - length + 1);
      for (uword offset = 0; offset < length && k < last; ++offset, ++k)
        picks[k] = {residuals_.colptr(start + offset), block_means_.colptr(offset), 1};
    }
  }
}

}  // namespace varcause
