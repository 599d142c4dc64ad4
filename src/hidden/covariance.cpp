#include "hidden/covariance.h"

#include "numeric/dense.h"
#include "numeric/interrupt.h"

namespace varcause {
namespace {

[[noreturn]] void fail_to_factor() {
  throw NumericError("The autocovariances could not be factored.");
}

mat truncated_inverse(const mat& square, uword rank) {
  mat left, right;
  vec values;
  if (!square.is_finite() || !arma::svd(left, values, right, square)) fail_to_factor();
  rank = std::min<uword>(rank, arma::accu(values > 1e-13 * values[0]));
  return right.head_cols(rank) * arma::diagmat(1 / values.head(rank)) * left.head_cols(rank).t();
}

double negative_part(const vec& values) {
  return arma::accu(arma::square(arma::clamp(values, -arma::datum::inf, 0)));
}

// If B is right, x[t] - B x[t - 1] is the hidden signal plus white noise. Its autocovariances at
// lags 1 and 2 then give the signal's covariance, and lag 0 the noise's.
Candidate assess(const mat& b, bool approximate, const arma::cube& gamma, uword n_hidden) {
  const auto filtered = [&](uword h) -> mat {
    const mat before = h == 0 ? mat(gamma.slice(1).t()) : gamma.slice(h - 1);
    return gamma.slice(h) - b * before - gamma.slice(h + 1) * b.t() + b * gamma.slice(h) * b.t();
  };
  const mat total = filtered(0);
  const mat first = filtered(1);
  const mat raw = first * truncated_inverse(filtered(2), n_hidden) * first;
  const mat signal = (raw + raw.t()) / 2;
  const mat noise = total - raw;
  const mat dynamics = filtered(2) * truncated_inverse(first, n_hidden);
  vec powers, shocks;
  mat directions;
  if (!signal.is_finite() || !dynamics.is_finite() || !arma::eig_sym(powers, directions, signal) ||
      !arma::eig_sym(shocks, mat(arma::symmatl(signal - dynamics * signal * dynamics.t())))) {
    fail_to_factor();
  }
  const double faults = arma::accu(arma::square(noise - arma::diagmat(noise))) +
                        negative_part(noise.diag()) + negative_part(powers) + negative_part(shocks);
  const mat loadings = directions * arma::diagmat(arma::sqrt(arma::abs(powers)));
  return {b, arma::fliplr(loadings.tail_cols(n_hidden)), approximate,
          std::sqrt(faults) / arma::trace(total)};
}

}  // namespace

std::vector<Candidate> covariance_candidates(const arma::cube& autocovariances, uword n_hidden) {
  const uword n = autocovariances.n_rows;
  const auto pair = [&](uword h) -> mat {
    return arma::join_rows(autocovariances.slice(h), autocovariances.slice(h + 1));
  };
  // Equation 7 has rank n + n_hidden, and any of its solutions will do.
  const mat u = pair(2) * truncated_inverse(arma::join_cols(pair(1), pair(0)), n + n_hidden);
  arma::cx_vec roots;
  arma::cx_mat vectors;
  if (!arma::eig_gen(roots, vectors, mat(arma::join_cols(u, arma::eye(n, 2 * n)))))
    fail_to_factor();

  // LAPACK lists a conjugate pair side by side, the positive imaginary part first.
  const auto conjugates = [&](const uvec& chosen) {
    uvec mirrored = chosen;
    for (uword i = 0; i < 2 * n; ++i) {
      if (roots[i].imag() > 0) std::swap(mirrored[i], mirrored[i + 1]);
    }
    return mirrored;
  };
  std::vector<Candidate> candidates;
  uvec chosen = arma::join_cols(uvec(n, arma::fill::zeros), uvec(n, arma::fill::ones));
  do {
    checkpoint();
    const uvec mirrored = conjugates(chosen);
    // A set and its mirror image have the same real part.
    if (std::lexicographical_compare(mirrored.begin(), mirrored.end(), chosen.begin(),
                                     chosen.end()))
      continue;
    const arma::cx_mat basis = vectors.cols(arma::find(chosen));
    const auto inverse = try_complex_solve(basis.tail_rows(n), arma::eye<arma::cx_mat>(n, n));
    if (!inverse || !(arma::abs(*inverse).max() <= 1e10)) continue;
    candidates.push_back(assess(arma::real(basis.head_rows(n) * *inverse),
                                arma::any(mirrored != chosen), autocovariances, n_hidden));
    // With D = 0, the roots of B are roots of the whole system, which is stable.
    candidates.back().violation += std::max(arma::abs(roots(arma::find(chosen))).max() - 1, 0.0);
  } while (std::next_permutation(chosen.begin(), chosen.end()));
  return candidates;
}

}  // namespace varcause
