#include "numeric/assignment.h"

#include <vector>

namespace varcause {

uvec cheapest_assignment(const mat& cost) {
  const uword n = cost.n_rows;
  // Column n is a dummy that holds the row being placed; row n marks a free column.
  uvec row_of(n + 1, arma::fill::value(n));
  uvec came_from(n + 1);
  vec row_price(n, arma::fill::zeros);
  vec column_price(n + 1, arma::fill::zeros);
  for (uword row = 0; row < n; ++row) {
    vec slack(n + 1, arma::fill::value(arma::datum::inf));
    std::vector<bool> visited(n + 1);
    uword column = n;
    for (row_of[n] = row; row_of[column] != n;) {
      visited[column] = true;
      const uword i = row_of[column];
      uword nearest = n;
      for (uword j = 0; j < n; ++j) {
        if (visited[j]) continue;
        const double reduced = cost.at(i, j) - row_price[i] - column_price[j];
        if (reduced < slack[j]) {
          slack[j] = reduced;
          came_from[j] = column;
        }
        if (nearest == n || slack[j] < slack[nearest]) nearest = j;
      }
      const double step = slack[nearest];
      for (uword j = 0; j <= n; ++j) {
        if (visited[j]) row_price[row_of[j]] += step;
        (visited[j] ? column_price[j] : slack[j]) -= step;
      }
      column = nearest;
    }
    for (; column != n; column = came_from[column]) row_of[column] = row_of[came_from[column]];
  }
  return row_of.head(n);
}

}  // namespace varcause
