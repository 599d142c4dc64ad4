#include "var/pool.h"

#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "var/moments.h"

namespace varcause {
namespace {

// A variable with less than this share of its squares left is determined by the others.
constexpr double kLeastShare = 1e-10;

}  // namespace

Pool::Pool(const VarData& data, uword n_extras, uword n_open_terms)
    : n_(data.n_series()),
      n_lags_(data.lags.n_elem),
      n_open_terms_(n_open_terms),
      df_(data.n_free_rows() - data.exogenous.n_rows + n_open_terms),
      variables_(centred_variables(data)) {
  const uword n_fixed = data.exogenous.n_rows - n_open_terms;
  const mat fixed = first_rows(variables_, n_fixed);
  variables_ = variables_
                   .rows(arma::join_cols(index_range(data.exogenous.n_rows, term(0)),
                                         index_range(n_fixed, n_open_terms)))
                   .eval();
  if (n_fixed > 0) variables_ = net_of(std::move(variables_), row_basis(fixed));
  variables_.resize(extra(n_extras), variables_.n_cols);
  form_gram();
}

void Pool::form_gram() {
  gram_ = gram_of(variables_);
  checkpoint();
}

mat Pool::lagged_combinations(const mat& weights) const {
  mat combinations(0, variables_.n_cols);
  for (uword l = 0; l < n_lags_ && weights.n_cols > 0; ++l) {
    combinations = arma::join_cols(
        combinations, times(weights.t(), variables_.rows(lagged(l, 0), lagged(l, n_ - 1))));
  }
  return combinations;
}

void Pool::set_extras(const mat& extras) {
  const uword room = variables_.n_rows - extra(0);
  if (room == 0) return;
  const mat padded = arma::resize(extras, room, variables_.n_cols);
  variables_.tail_rows(room) = padded;
  const mat products = times_transposed(variables_, padded);
  gram_.tail_cols(room) = products;
  gram_.tail_rows(room) = products.t();
}

void Pool::resample(const Pool& original, const uvec& rows) {
  variables_ = original.variables_.cols(rows);
  form_gram();
}

Stepwise::Stepwise(const Pool& pool)
    : pool_(pool), regression_(pool.gram()), totals_(regression_.totals()) {}

void Stepwise::start(uword response) {
  checkpoint();
  response_ = response;
  regression_.reset(1, pool_.gram().col(response));
  in_.assign(totals_.n_elem, false);
  members_.clear();
}

void Stepwise::add(uword variable) {
  if (has(variable) || test(variable).precision == 0) return;
  regression_.add(variable, {0, 1e30});
  in_[variable] = true;
  members_.push_back(variable);
}

void Stepwise::remove(uword variable) {
  regression_.remove(variable);
  in_[variable] = false;
  members_.erase(std::find(members_.begin(), members_.end(), variable));
}

std::vector<uword> Stepwise::contenders(const vec& floors) const {
  std::vector<uword> found = members_;
  const double df = pool_.df() - members_.size();
  const double total = unexplained();
  const double* slopes = regression_.slopes().memptr();
  const double* precisions = regression_.precisions().memptr();
  for (uword c = 0; c < floors.n_elem; ++c) {
    const double gain = slopes[c] * slopes[c];
    if (gain * df > floors[c] * (total * precisions[c] - gain) && floors[c] < arma::datum::inf &&
        c != response_ && !has(c) && precisions[c] > kLeastShare * totals_[c])
      found.push_back(c);
  }
  return found;
}

Stepwise::CoefficientTest Stepwise::test(uword variable) const {
  const Evidence evidence = regression_.evidence(variable);
  if (!(evidence.precision > kLeastShare * totals_[variable])) return {};
  const double estimate = evidence.slope / evidence.precision;
  const double gain = estimate * evidence.slope;
  const double left =
      std::max(unexplained() - (has(variable) ? 0 : gain), kLeastShare * totals_[response_]);
  const double df = std::max(pool_.df() - members_.size() - (has(variable) ? 0 : 1), 1.0);
  return {df * gain / left, estimate, evidence.precision, left / df / evidence.precision, df};
}

}  // namespace varcause
