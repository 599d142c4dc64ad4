#include "numeric/blas.h"

#include <atomic>

#include "numeric/interrupt.h"
#include "numeric/linalg.h"

namespace varcause {
namespace {

std::atomic<bool> blas_wanted{false};
std::atomic<bool> blas_reentrant{false};

}  // namespace

bool use_blas(bool wanted) { return blas_wanted.exchange(wanted); }
bool blas_is_tuned() { return blas_wanted; }

bool set_blas_reentrant(bool reentrant) { return blas_reentrant.exchange(reentrant); }
bool blas_is_reentrant() { return blas_reentrant; }

bool blas_product(const Product& product, bool add) {
  using arma::blas_int;
  const Strided& right = product.right;
  const bool plain = right.row_step == 1 && right.column_step >= product.depth;
  const bool flipped = right.column_step == 1 && right.row_step >= product.columns;
  // The BLAS refuses columns that overlap, as the windows of a lagged series do.
  if (!blas_wanted || product.left.stride < product.rows || !(plain || flipped)) return false;
  const auto rows = static_cast<blas_int>(product.rows);
  const auto columns = static_cast<blas_int>(product.columns);
  const auto left_stride = static_cast<blas_int>(product.left.stride);
  const auto right_stride = static_cast<blas_int>(plain ? right.column_step : right.row_step);
  const auto out_stride = static_cast<blas_int>(product.out_stride);
  // Per call. A greater depth delays Ctrl-C; a smaller one makes more calls.
  constexpr std::size_t kDepth = 512;
  const double one = 1;
  for (std::size_t k = 0; k < product.depth; k += kDepth) {
    checkpoint();
    const auto depth = static_cast<blas_int>(std::min(kDepth, product.depth - k));
    const double keep = add || k > 0 ? 1 : 0;
    arma::blas::gemm<double>("N", plain ? "N" : "T", &rows, &columns, &depth, &one,
                             product.left.data + k * product.left.stride, &left_stride,
                             right.data + k * right.row_step, &right_stride, &keep, product.out,
                             &out_stride);
  }
  return true;
}

}  // namespace varcause
