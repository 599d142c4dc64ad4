// Symmetric positive definite band matrices. Entry (d, j) of the storage is entry (j + d, j).
#ifndef VARCAUSE_NUMERIC_BANDED_H
#define VARCAUSE_NUMERIC_BANDED_H

#include "numeric/linalg.h"

namespace varcause {

// Replaces the matrix by its lower Cholesky factor; false if it is not positive definite.
bool band_cholesky(mat& band);

// These solve L x = right and L' x = right in place, for the lower factor L.
void band_solve_lower(const mat& factor, vec& right);
void band_solve_upper(const mat& factor, vec& right);

vec band_solve(const mat& factor, vec right);

// The entries of the inverse that lie within the band, by Takahashi's recursion.
mat band_inverse(const mat& factor);

}  // namespace varcause

#endif
