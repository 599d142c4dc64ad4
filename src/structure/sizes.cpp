#include "structure/sizes.h"

#include "numeric/dense.h"

namespace varcause {
namespace {

// A trace has under this share of the size of the chain's weakest link, and under this size. Larger
// values take weak feedback for a trace; smaller ones leave more echoes in the graph.
constexpr double kTraceShare = 0.2;
constexpr double kLargestTrace = 0.03;

}  // namespace

arma::umat regressor_causes(uword n_series, uword slices, const Terms& terms, uword others) {
  const uvec starts = term_starts(terms) + n_series * slices;
  arma::umat causes(starts.back() + others, 2, arma::fill::value(n_series));
  causes.head_rows(starts.front()) = arma::repmat(index_range(0, n_series), slices, 2);
  for (uword i = 0; i < terms.size(); ++i) {
    causes.col(0).subvec(starts[i], starts[i + 1] - 1).fill(terms[i].inputs.front().series);
    causes.col(1).subvec(starts[i], starts[i + 1] - 1).fill(terms[i].inputs.back().series);
  }
  return causes;
}

vec link_sizes(const UsedRegressors& used, uword effect, uword n_series, double shock_squares) {
  vec sizes(n_series, arma::fill::zeros);
  const uvec causes = arma::unique(arma::vectorise(used.causes));
  if (arma::all(causes == effect || causes == n_series)) return sizes;
  const mat inverse = whitener_of(used.gram);
  for (const uword cause : causes) {
    if (cause == effect || cause == n_series) continue;
    const uvec at = arma::find(arma::any(used.causes == cause, 1));
    const vec scores = times(invert_lower(lower_root(inverse.cols(at).t())), used.coefficients(at));
    sizes[cause] = std::log1p(arma::accu(arma::square(scores)) / shock_squares);
  }
  return sizes;
}

mat without_traces(mat sizes, const mat& required) {
  // For each pair, the weakest link of the strongest chain between them.
  mat chain = arma::max(sizes, sizes.t());
  for (uword via = 0; via < chain.n_rows; ++via) {
    for (uword j = 0; j < chain.n_rows; ++j) {
      for (uword i = 0; i < chain.n_rows; ++i)
        chain.at(i, j) = std::max(chain.at(i, j), std::min(chain.at(i, via), chain.at(via, j)));
    }
  }
  for (uword i = 0; i < sizes.n_elem; ++i) {
    if (required[i] == 0 && sizes[i] < std::min(kTraceShare * chain[i], kLargestTrace))
      sizes[i] = 0;
  }
  return sizes;
}

}  // namespace varcause
