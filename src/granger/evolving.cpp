#include "granger/evolving.h"

#include <array>
#include <vector>

#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "var/fit.h"

namespace varcause {
namespace {

// A row's rotations wait for each other, so several starts go side by side. More would rotate more
// rows of zero weight. inner_product() adds up exactly four.
constexpr uword kStarts = 4;
using Starts = std::array<double, kStarts>;
// White's covariance needs each tested regressor to vary in at least this many effective rows. A
// larger value gives up robustness in more windows; a smaller one admits false peaks.
constexpr double kLeastEffectiveRows = 4;

// The cross-product R'DR of the rows so far, with R unit upper triangular, updated by Gentleman's
// (1973) rotations. The tiny first D lets a window be singular while it fills.
class GrowingFactors {
 public:
  explicit GrowingFactors(uword size) : size_(size), entries_(size * size), row_(size) {}

  void clear() {
    for (uword i = 0; i < entries_.size(); ++i) entries_[i].fill(i % (size_ + 1) == 0 ? 1e-18 : 0);
  }

  void add(const double* row, Starts weight) {
    for (uword j = 0; j < size_; ++j) row_[j].fill(row[j]);
    for (uword j = 0; j < size_; ++j) {
      Starts* factor = &entries_[j * size_];
      const Starts pivot = row_[j];
      Starts diagonal = factor[j];
      Starts keep, take;
      for (uword s = 0; s < kStarts; ++s) {
        const double grown = diagonal[s] + weight[s] * pivot[s] * pivot[s];
        const double inverse = 1 / grown;
        keep[s] = diagonal[s] * inverse;
        take[s] = weight[s] * pivot[s] * inverse;
        weight[s] *= keep[s];
        diagonal[s] = grown;
      }
      factor[j] = diagonal;
      for (uword k = j + 1; k < size_; ++k) {
        const Starts value = row_[k];
        const Starts old = factor[k];
        for (uword s = 0; s < kStarts; ++s) row_[k][s] = value[s] - pivot[s] * old[s];
        for (uword s = 0; s < kStarts; ++s) factor[k][s] = keep[s] * old[s] + take[s] * value[s];
      }
    }
  }

  // D on the diagonal, and R above it.
  double at(uword i, uword j, uword start) const { return entries_[i * size_ + j][start]; }

  // Entries `from`, ..., j of column j of R's inverse.
  void invert_column(uword j, uword from, uword start, double* column) const {
    column[j] = 1;
    for (uword i = j; i-- > from;) {
      double sum = 0;
      for (uword k = i + 1; k <= j; ++k) sum -= at(i, k, start) * column[k];
      column[i] = sum;
    }
  }

 private:
  uword size_;
  std::vector<Starts> entries_;
  std::vector<Starts> row_;
};

// The variables are the other regressors, the tested ones and the effects. R's inverse makes each
// orthogonal to those before it, which changes no Wald statistic.
class EvolvingWald {
 public:
  EvolvingWald(const VarData& data, const EvolvingQuery& query) : query_(query) {
    const uvec used = free_regressors(data, data.free, query.hypothesis.effects[0]);
    uvec is_tested(data.n_regressors(), arma::fill::zeros);
    is_tested(tested_regressors(data, query.hypothesis)).ones();
    const uvec others = used(arma::find(is_tested(used) == 0));
    variables_ = stack_variables(data, 0, data.rows.n_elem)
                     .rows(arma::join_cols(others, uvec(used(arma::find(is_tested(used)))),
                                           query.hypothesis.effects + data.n_regressors()));
    first_tested_ = others.n_elem;
    first_effect_ = used.n_elem;
    size_ = variables_.n_rows;
    inverse_.zeros(size_, size_ - first_tested_);
    scores_.set_size((first_effect_ - first_tested_) * (size_ - first_effect_));
    if (!query.robust) return;
    by_variable_ = variables_.t();
    orthogonal_.set_size(variables_.n_cols, inverse_.n_cols);
    products_.set_size(variables_.n_cols, scores_.n_elem);
    meat_.set_size(scores_.n_elem, scores_.n_elem);
  }

  mat sequences() {
    const uvec& first = query_.windows.first;
    const uvec& last = query_.windows.last;
    const uword count = first.n_elem;
    mat out(count, 4, arma::fill::zeros);
    GrowingFactors factors(size_);
    for (uword base = 0; base < count; base += kStarts) {
      const uword starts = std::min(kStarts, count - base);
      const bool to_the_end = query_.recursive || (query_.forward && base == 0);
      factors.clear();
      uword row = first[base];
      for (uword end = base; end < (to_the_end ? count : base + starts); ++end) {
        if ((end - base) % 64 == 0) checkpoint();
        for (; row <= last[end]; ++row) {
          Starts weight{};
          for (uword s = 0; s < starts; ++s) weight[s] = row >= first[base + s] ? 1 : 0;
          factors.add(variables_.colptr(row), weight);
        }
        for (uword start = base; start < std::min(base + starts, end + 1); ++start) {
          if (!query_.recursive && start != end && start != 0) continue;
          record(wald(factors, start - base, first[start], row), start, end, out);
        }
      }
    }
    return out;
  }

 private:
  static void record(double value, uword start, uword end, mat& out) {
    if (start == 0) out.at(end, 0) = value;
    if (start == end) out.at(end, 1) = value;
    if (value <= out.at(end, 2)) return;
    out.at(end, 2) = value;
    out.at(end, 3) = start;
  }

  // Of the rows from `first` to before `end`. It is 0 where a window cannot be fitted.
  double wald(const GrowingFactors& factors, uword start, uword first, uword end) {
    double textbook = 0;
    double* score = scores_.memptr();
    for (uword effect = first_effect_; effect < size_; ++effect) {
      if (factors.at(effect, effect, start) < 1e-14) return 0;
      double* column = inverse_.colptr(effect - first_tested_);
      factors.invert_column(effect, query_.robust ? 0 : first_effect_, start, column);
      for (uword j = first_tested_; j < first_effect_; ++j) {
        double slope = 0;
        for (uword k = first_effect_; k <= effect; ++k)
          slope += factors.at(j, k, start) * column[k];
        *score = slope * factors.at(j, j, start);
        textbook += slope * *score++ / factors.at(effect, effect, start);
      }
    }
    textbook *= end - first - first_effect_;
    if (!query_.robust) return textbook;
    for (uword j = first_tested_; j < first_effect_; ++j)
      factors.invert_column(j, 0, start, inverse_.colptr(j - first_tested_));
    const double robust = robust_wald(first, end - first);
    return robust > textbook && rests_on_few_rows(factors, start, end - first) ? textbook : robust;
  }

  // A cause that barely moves, such as a pegged rate, is fitted exactly in the rows where it does.
  // Their residuals then vanish, and with them White's variance.
  bool rests_on_few_rows(const GrowingFactors& factors, uword start, uword rows) {
    double* squares = products_.colptr(0);
    for (uword j = first_tested_; j < first_effect_; ++j) {
      const double total = factors.at(j, j, start);
      const double* own = orthogonal_.colptr(j - first_tested_);
      multiply_entries(own, own, rows, squares);
      if (total < 1e-12 ||
          total * total < kLeastEffectiveRows * inner_product(squares, squares, rows))
        return true;
    }
    return false;
  }

  // Every window has its own residuals, so this visits its rows again.
  double robust_wald(uword first, uword rows) {
    const uword tested = first_effect_ - first_tested_;
    const uword count = scores_.n_elem;
    multiply({rows, inverse_.n_cols, size_,
              Columns{&by_variable_.at(first, 0), by_variable_.n_rows}, as_is(inverse_),
              orthogonal_.memptr(), orthogonal_.n_rows});
    for (uword i = 0; i < count; ++i) {
      multiply_entries(orthogonal_.colptr(i % tested), orthogonal_.colptr(tested + i / tested),
                       rows, products_.colptr(i));
      for (uword j = 0; j <= i; ++j)
        meat_.at(i, j) = inner_product(products_.colptr(i), products_.colptr(j), rows);
    }
    if (!cholesky_in_place(meat_.memptr(), count, 1e-12)) return 0;
    double total = 0;
    for (uword i = 0; i < count; ++i) {
      for (uword j = 0; j < i; ++j) scores_[i] -= meat_.at(i, j) * scores_[j];
      scores_[i] /= meat_.at(i, i);
      total += scores_[i] * scores_[i];
    }
    return total;
  }

  // Four at a time, which compilers turn into vector instructions.
  static void multiply_entries(const double* x, const double* y, uword count, double* out) {
    uword t = 0;
    for (; t + kStarts <= count; t += kStarts) {
      Starts product;
      for (uword s = 0; s < kStarts; ++s) product[s] = x[t + s] * y[t + s];
      std::copy_n(product.data(), kStarts, out + t);
    }
    for (; t < count; ++t) out[t] = x[t] * y[t];
  }

  static double inner_product(const double* x, const double* y, uword count) {
    Starts sums{};
    uword t = 0;
    for (; t + kStarts <= count; t += kStarts) {
      for (uword s = 0; s < kStarts; ++s) sums[s] += x[t + s] * y[t + s];
    }
    for (; t < count; ++t) sums[0] += x[t] * y[t];
    return sums[0] + sums[1] + sums[2] + sums[3];
  }

  const EvolvingQuery& query_;
  mat variables_;    // variables x rows
  mat by_variable_;  // its transpose
  uword first_tested_ = 0;
  uword first_effect_ = 0;
  uword size_ = 0;
  // Workspace.
  mat inverse_, orthogonal_, products_, meat_;
  vec scores_;
};

}  // namespace

mat evolving_walds(const VarData& data, const EvolvingQuery& query) {
  return EvolvingWald(data, query).sequences();
}

Draws bootstrap_evolving(const VarData& data, const EvolvingQuery& query,
                         const Resampling& resampling) {
  const Process null =
      fitted_process(data, without_lags(data, query.hypothesis.causes, query.hypothesis.effects));
  return bootstrap_samples(data, null, resampling, 3, [&](const VarData& sample, vec& out) {
    out = arma::max(evolving_walds(sample, query).head_cols(3), 0).t();
  });
}

}  // namespace varcause
