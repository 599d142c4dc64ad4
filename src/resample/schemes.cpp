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
  block_means_.set_size(residuals_.n_rows, scheme_.block_length);
  for (uword offset = 0; offset < scheme_.block_length; ++offset) {
    block_means_.col(offset) = arma::mean(residuals_.cols(offset, offset + starts - 1), 1);
  }
}

void ShockSampler::draw(Stream& stream, const uvec& targets, mat& out, uvec& sources) const {
  const uword n = residuals_.n_rows;
  if (scheme_.kind == Scheme::Kind::kWild) {
    for (uword k = 0; k < targets.n_elem; ++k) {
      const double sign = stream.sign();
      for (uword i = 0; i < n; ++i) out.at(i, targets[k]) = sign * residuals_.at(i, k);
    }
    return;
  }
  uword k = 0;
  for (const uword end : ends_) {
    const uword first = k;
    const uword length = std::clamp<uword>((end - first) / 2, 1, scheme_.block_length);
    const uword last = end == residuals_.n_cols ? targets.n_elem : end;
    while (k < last) {
      const uword start = first + stream.below(end - first - length + 1);
      for (uword offset = 0; offset < length && k < last; ++offset, ++k) {
        const double* shock = residuals_.colptr(start + offset);
        const double* mean = block_means_.colptr(offset);
        double* target = out.colptr(targets[k]);
        for (uword i = 0; i < n; ++i) target[i] = shock[i] - mean[i];
        if (!sources.is_empty()) sources[k] = start + offset;
      }
    }
  }
}

}  // namespace varcause
