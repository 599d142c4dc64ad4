#include "var/moments.h"

#include "numeric/dense.h"
#include "numeric/interrupt.h"

namespace varcause {
namespace {

// Autocovariances serve segments with more than this many rows per lag. A larger value forgoes
// their saving; with a smaller one the ends cost more than they save.
constexpr int kLeastRowsPerLag = 4;
// Rows that the orthogonal factorisation takes at a time, at least. More take memory; fewer factor
// the root again more often.
constexpr uword kLeastQrChunk = 256;

// The prior as further observations of the variables, one for each lag coefficient.
mat prior_observations(const VarData& data) {
  const vec sizes = arma::sqrt(data.shrinkage.precision);
  const uword k = data.n_regressors();
  mat observations(k + data.n_series(), sizes.n_elem, arma::fill::zeros);
  for (uword c = 0; c < sizes.n_elem; ++c) {
    observations.at(data.exogenous.n_rows + c, c) = sizes[c];
    if (c < data.n_series()) observations.at(k + c, c) = sizes[c] * data.shrinkage.centre[c];
  }
  return observations;
}

}  // namespace

void add_prior(const VarData& data, mat& gram) {
  const auto& [precision, centre] = data.shrinkage;
  for (uword c = 0; c < precision.n_elem; ++c) {
    const uword lagged = data.exogenous.n_rows + c;
    gram.at(lagged, lagged) += precision[c];
    if (c >= data.n_series()) continue;
    const uword current = data.n_regressors() + c;
    gram.at(current, lagged) += precision[c] * centre[c];
    gram.at(current, current) += precision[c] * centre[c] * centre[c];
  }
}

mat stack_variables(const VarData& data, const uvec& times) {
  const uword n = data.n_series();
  mat stacked(data.n_regressors() + n, times.n_elem, arma::fill::none);
  for (uword k = 0; k < times.n_elem; ++k) {
    const uword t = times[k];
    double* out = stacked.colptr(k);
    const double weight = 1 / data.volatility_at(t);
    const auto append = [&](const mat& values, uword time) {
      for (uword i = 0; i < values.n_rows; ++i) *out++ = weight * values.at(i, time);
    };
    append(data.exogenous, t);
    for (const uword lag : data.lags) append(data.series, t - lag);
    append(data.series, t);
  }
  return stacked;
}

mat stack_variables(const VarData& data, uword first, uword count) {
  return stack_variables(data, uvec(data.rows.memptr() + first, count));
}

// Working through the sample in chunks keeps memory independent of its length.
void add_rows(const VarData& data, uword first, uword count, mat& gram, uword skipped) {
  // Larger chunks outgrow the cache; smaller ones pass over `gram` more often.
  constexpr uword kChunk = 128;
  for (const uword end = first + count; first < end; first += kChunk) {
    checkpoint();
    const mat chunk = stack_variables(data, first, std::min(kChunk, end - first));
    const uword size = gram.n_rows;
    if (skipped == 0) {
      add_gram(columns_of(chunk), size, chunk.n_cols, gram.memptr());
    } else {
      multiply_add({size - skipped, size, chunk.n_cols, Columns{chunk.memptr() + skipped, size},
                    transposed(chunk), gram.memptr() + skipped, size});
    }
  }
}

mat weighted_columns(const VarData& data, const mat& x) {
  mat columns = pick_columns(x, data.rows);
  if (!data.volatility.is_empty() && !columns.is_empty())
    columns.each_row() /= data.volatility(data.rows).t();
  return columns;
}

mat term_products(const VarData& data) { return gram_of(weighted_columns(data, data.exogenous)); }

// On consecutive rows, all blocks whose lags differ by the same amount share their terms but for a
// few at each end. So p + 1 autocovariances do the work of (p + 1)(p + 2) / 2 blocks. The ends are
// added, never subtracted, so an outlier there costs no accuracy.
void Moments::add_segment(uword start, uword count, bool with_terms) {
  const uword n = data_.n_series();
  const uword p = data_.lags.n_elem;
  const uword terms = data_.exogenous.n_rows;
  const uword size = gram_.n_rows;
  const auto series = [&](uword t) { return Columns{data_.series.colptr(t), n}; };
  const auto across = [&](uword t) { return Strided{data_.series.colptr(t), n, 1}; };
  const auto place = [&](uword lag) { return lag == 0 ? size - n : data_.regressor(lag - 1, 0); };
  const uword end = start + count;

  mat shared(n * (p + 1), n, arma::fill::none);
  multiply({shared.n_rows, n, count - p, series(start - p), across(start), shared.memptr(),
            shared.n_rows});
  mat block(n, n, arma::fill::none);
  for (uword later = 0; later <= p; ++later) {
    for (uword earlier = later; earlier <= p; ++earlier) {
      const uword apart = earlier - later;
      for (uword j = 0; j < n; ++j) std::copy_n(&shared.at((p - apart) * n, j), n, block.colptr(j));
      if (later > 0)
        multiply_add(
            {n, n, later, series(start - earlier), across(start - later), block.memptr(), n});
      if (later < p)
        multiply_add(
            {n, n, p - later, series(end - p - apart), across(end - p), block.memptr(), n});
      if (place(earlier) >= place(later)) {
        gram_.submat(place(earlier), place(later), arma::size(block)) += block;
      } else {
        gram_.submat(place(later), place(earlier), arma::size(block)) += block.t();
      }
    }
  }
  if (terms == 0) return;
  const Strided exogenous{data_.exogenous.colptr(start), terms, 1};
  if (with_terms)
    multiply_add(
        {terms, terms, count, Columns{exogenous.data, terms}, exogenous, gram_.memptr(), size});
  for (uword lag = 0; lag <= p; ++lag) {
    multiply_add({n, terms, count, series(start - lag), exogenous, &gram_.at(place(lag), 0), size});
  }
}

void Moments::set_panel_root(const PanelSums& sums, mat root) {
  correction_ = correct_nickell_bias(data_, sums, root);
  if (data_.is_shrunk()) root = lower_root(arma::join_rows(root, prior_observations(data_)));
  gram_ = times_transposed(root, root);
  precise_root_ = std::move(root);
}

Moments Moments::from_root(const VarData& data, mat root) {
  Moments moments(data, times_transposed(root, root));
  moments.precise_root_ = std::move(root);
  return moments;
}

// The ridge is for a regressor that varies only in the runs that are left out.
Moments::Moments(const VarData& data, const PanelSums& sums) : data_(data), min_pivot_(0) {
  mat gram = sums.gram();
  gram.diag() += 1e-10 * (gram.diag() + 1);
  set_panel_root(sums, lower_cholesky(gram));
}

mat centred_variables(const VarData& data) {
  mat stacked = stack_variables(data, 0, data.rows.n_elem);
  if (!data.is_panel()) return stacked;
  const mat basis = arma::normalise(row_weights(data, {0, data.rows.n_elem}));
  const mat common = times_transposed(stacked, basis);
  remove_run_means(data, stacked);
  return stacked + times(common, basis);
}

mat Moments::variables() const {
  mat stacked = centred_variables(data_);
  if (!data_.is_panel()) return stacked;
  stacked.tail_rows(data_.n_series()) +=
      times(correction_.change, stacked.head_rows(data_.n_regressors()));
  return stacked;
}

Moments::Moments(const VarData& data, double min_pivot, const mat& known_terms)
    : data_(data), min_pivot_(min_pivot) {
  if (data.is_panel()) {
    const std::vector<RowSpan> runs = run_spans(data);
    const PanelSums sums = sum_runs(data, runs, 0, runs.size());
    mat root = sums.gram();
    if (!cholesky_in_place(root.memptr(), root.n_rows, min_pivot)) {
      root = sums.totals / std::sqrt(sums.weight);
      for (const RowSpan run : runs)
        root = lower_root(arma::join_rows(root, within_variables(data, run)));
    }
    set_panel_root(sums, std::move(root));
    return;
  }
  const uword size = data.n_regressors() + data.n_series();
  const uvec& rows = data.rows;
  const uword p = data.lags.n_elem;
  gram_ = arma::resize(known_terms, size, size);
  for (uword first = 0, end = 1; first < rows.n_elem; first = end++) {
    if (rows.back() - rows[first] == rows.n_elem - 1 - first) end = rows.n_elem;
    while (end < rows.n_elem && rows[end] == rows[end - 1] + 1) ++end;
    if (data.volatility.is_empty() && p > 0 && data.lags.back() == p &&
        end - first > kLeastRowsPerLag * p) {
      add_segment(rows[first], end - first, known_terms.is_empty());
    } else {
      add_rows(data, first, end - first, gram_, known_terms.n_rows);
    }
  }
  add_prior(data, gram_);
  mirror_lower(gram_);
}

// A rough root makes the variables nearly orthonormal, and the root of what is left corrects it
// (Cholesky QR, done twice). That is as accurate as reflections and several times faster, but only
// if the rough root has some correct digits.
bool Moments::refine_root() {
  constexpr double kLeastRoughPivot = 1e-9;
  constexpr uword kChunk = 256;
  mat rough = gram_;
  if (!cholesky_in_place(rough.memptr(), rough.n_rows, kLeastRoughPivot)) return false;
  const mat whitener = invert_lower(rough);
  // Small pivots can compound, and the inverse then shows it.
  const vec inflation = arma::sum(arma::square(whitener), 0).t() % gram_.diag();
  if (!(inflation.max() * kLeastRoughPivot < 1)) return false;
  mat left(arma::size(gram_), arma::fill::zeros);
  if (data_.is_shrunk()) left = gram_of(lower_times(whitener, prior_observations(data_)));
  for (uword first = 0; first < data_.rows.n_elem; first += kChunk) {
    checkpoint();
    const uword count = std::min(kChunk, data_.rows.n_elem - first);
    left += gram_of(lower_times(whitener, stack_variables(data_, first, count)));
  }
  if (!cholesky_in_place(left.memptr(), left.n_rows, 0.5)) return false;
  precise_root_ = lower_times(rough, left);
  return true;
}

mat Moments::root(const uvec& variables) {
  const bool whole = variables.n_elem == gram_.n_rows && variables.is_sorted();
  mat factor = whole ? gram_ : mat(gram_(variables, variables));
  if (cholesky_in_place(factor.memptr(), factor.n_rows, min_pivot_)) return factor;
  if (precise_root_.is_empty() && !refine_root()) {
    if (data_.is_shrunk()) precise_root_ = prior_observations(data_);
    const uword chunk = std::max<uword>(kLeastQrChunk, 2 * gram_.n_rows);
    for (uword first = 0; first < data_.rows.n_elem; first += chunk) {
      const uword count = std::min(chunk, data_.rows.n_elem - first);
      precise_root_ =
          lower_root(arma::join_rows(precise_root_, stack_variables(data_, first, count)));
    }
  }
  return lower_root(precise_root_.rows(variables));
}

mat Moments::cross_product(const mat& weights) const {
  const bool precise = !precise_root_.is_empty();
  const mat left = times(weights, precise ? precise_root_ : gram_);
  mat product = times_transposed(left, precise ? left : weights);
  mirror_lower(product);
  return product;
}

}  // namespace varcause
