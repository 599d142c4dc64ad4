#include "var/restrictions.h"

#include <vector>

#include "numeric/dense.h"
#include "numeric/interrupt.h"
#include "resample/stream.h"
#include "var/trends.h"

namespace varcause {
namespace {

// Singular values below this share of the largest are rounding errors.
constexpr double kRankTolerance = 1e-8;
// Scoring ends once a step promises less than this in the misfit, or after so many steps.
constexpr double kScoringTolerance = 1e-20;
constexpr int kMostScoringSteps = 200;
constexpr int kMostHalvings = 30;
// Restrictions that are not recursive can have several solutions. More starts miss fewer.
constexpr int kRestrictionStarts = 30;
// Solutions differ if a correlation between shocks and series does by this much.
constexpr double kDistinctSolutions = 0.01;

// Orthonormal columns that span the vectors to which all `rows` are orthogonal.
mat orthogonal_to(const mat& rows) {
  if (rows.n_rows == 0) return arma::eye(rows.n_cols, rows.n_cols);
  mat basis;
  if (!arma::null(basis, mat(arma::normalise(rows, 2, 1)), kRankTolerance))
    throw NumericError("The restrictions could not be applied to this model.");
  return basis;
}

// The structures that meet the restrictions: A has free cells, and each column of B moves within a
// subspace.
class RestrictedFamily {
 public:
  RestrictedFamily(const VarModel& model, const ShockRestrictions& restrictions)
      : restrictions_(restrictions),
        n_(model.n_series()),
        root_(lower_cholesky(model.sigma)),
        fixed_(restrictions.held),
        free_in_a_(arma::find_nonfinite(fixed_.a)),
        n_parameters_(free_in_a_.n_elem) {
    const bool lasts = !restrictions.long_run.is_empty();
    effects_ = arma::join_cols(mat(arma::eye(n_, n_)), lasts ? lasting_effects(model) : mat());
    const mat held = arma::join_cols(fixed_.b, restrictions.long_run);
    for (uword shock = 0; shock < n_; ++shock) {
      spans_.push_back(orthogonal_to(effects_.rows(arma::find_finite(held.col(shock)))));
      n_parameters_ += spans_.back().n_cols;
    }
    fixed_.b.replace(arma::datum::nan, 0);
  }

  // Recursive zeros have a closed form: each shock in turn, the most restricted first, is the one
  // direction that is left (Rubio-Ramirez, Waggoner and Zha 2010). Empty for other restrictions.
  mat recursive_impact() const {
    if (!free_in_a_.is_empty() || !fixed_.a.is_diagmat() || !fixed_.b.is_zero()) return {};
    uvec sizes(n_);
    for (uword shock = 0; shock < n_; ++shock) sizes[shock] = spans_[shock].n_cols;
    const mat whitener = invert_lower(root_);
    mat earlier(0, n_);
    mat impact(n_, n_);
    for (const uword shock : uvec(arma::stable_sort_index(sizes))) {
      if (sizes[shock] != earlier.n_rows + 1) return {};
      const mat directions = whitener * spans_[shock];
      const mat open = orthogonal_to(earlier * directions);
      if (open.n_cols != 1) return {};
      const vec weights = open / arma::norm(directions * open);
      impact.col(shock) = spans_[shock] * weights;
      earlier = arma::join_cols(earlier, (directions * weights).t());
    }
    return impact;
  }

  // The member that is nearest to any structure.
  Structure nearest(const Structure& target) const {
    Structure member = fixed_;
    member.a(free_in_a_) = target.a(free_in_a_);
    for (uword shock = 0; shock < n_; ++shock)
      member.b.col(shock) += spans_[shock] * (spans_[shock].t() * target.b.col(shock));
    return member;
  }

  Structure random_member(Stream& stream) const {
    Structure noise{mat(n_, n_), mat(n_, n_)};
    stream.fill_normal(noise.a);
    stream.fill_normal(noise.b);
    return nearest({arma::eye(n_, n_) + noise.a / 2, root_ * (arma::eye(n_, n_) + noise.b / 2)});
  }

  // Infinite for a singular structure.
  double misfit(const Structure& structure) const {
    mat white;
    if (!arma::solve(white, structure.b, structure.a * root_, arma::solve_opts::no_approx))
      return arma::datum::inf;
    return arma::accu(arma::square(white)) - n_ - 2 * std::log(std::abs(arma::det(white)));
  }

  // Fisher scoring (Amisano and Giannini 1997).
  Structure likeliest_from(Structure structure) const {
    double least = misfit(structure);
    for (int step = 0; step < kMostScoringSteps && std::isfinite(least); ++step) {
      checkpoint();
      const mat white = arma::solve(structure.b, structure.a * root_);
      const mat changes = covariance_changes(structure);
      const vec slope = changes.t() * arma::vectorise(white * white.t() - arma::eye(n_, n_));
      mat information = changes.t() * changes;
      information.diag() += 1e-12 * information.diag();
      vec move;
      if (!arma::solve(move, information, slope) || arma::dot(move, slope) < kScoringTolerance)
        break;
      int halvings = 0;
      while (halvings++ < kMostHalvings && !(misfit(moved(structure, move)) < least)) move /= 2;
      if (halvings > kMostHalvings) break;
      structure = moved(structure, move);
      least = misfit(structure);
    }
    return structure;
  }

  // The shocks that take part in a change which leaves the covariance as it is.
  uvec loose_shocks(const Structure& structure) const {
    const mat changes = covariance_changes(structure);
    const vec sizes = arma::sqrt(arma::sum(arma::square(changes), 0).t());
    const mat idle = orthogonal_to(arma::normalise(changes));
    vec involved(n_, arma::fill::zeros);
    for (uword i = 0; i < idle.n_cols; ++i) {
      const mat mixing = shock_mixing(structure, idle.col(i) / sizes);
      involved += arma::sum(arma::abs(mixing), 0).t();
    }
    return arma::find(involved > 1e-6);
  }

  mat signed_impact(mat impact) const {
    for (uword shock = 0; shock < n_; ++shock) {
      const double effect =
          arma::dot(effects_.row(restrictions_.anchors[shock]), impact.col(shock));
      if (effect * restrictions_.anchor_signs[shock] < 0) impact.col(shock) *= -1;
    }
    return impact;
  }

  mat impact_of(const Structure& structure) const {
    return signed_impact(arma::solve(structure.a, structure.b));
  }

  uword n_parameters() const { return n_parameters_; }

 private:
  Structure moved(Structure structure, const vec& move) const {
    uword next = 0;
    for (const uword cell : free_in_a_) structure.a[cell] += move[next++];
    for (uword shock = 0; shock < n_; ++shock) {
      for (uword j = 0; j < spans_[shock].n_cols; ++j)
        structure.b.col(shock) += move[next++] * spans_[shock].col(j);
    }
    return structure;
  }

  // How a small move changes each shock's impact, in terms of the shocks.
  mat shock_mixing(const Structure& structure, const vec& move) const {
    const mat none(n_, n_, arma::fill::zeros);
    const Structure change = moved({none, none}, move);
    return arma::solve(structure.b, change.b - change.a * arma::solve(structure.a, structure.b));
  }

  // One column per parameter: its derivative of the shocks' covariance.
  mat covariance_changes(const Structure& structure) const {
    const mat inverse = arma::inv(structure.b);
    const mat impact = arma::solve(structure.a, structure.b);
    mat changes(n_ * n_, n_parameters_);
    uword next = 0;
    const auto add = [&](const mat& mixing) {
      changes.col(next++) = (mixing + mixing.t()).as_col();
    };
    for (const uword cell : free_in_a_) add(-inverse.col(cell % n_) * impact.row(cell / n_));
    for (uword shock = 0; shock < n_; ++shock) {
      for (uword j = 0; j < spans_[shock].n_cols; ++j) {
        mat mixing(n_, n_, arma::fill::zeros);
        mixing.col(shock) = inverse * spans_[shock].col(j);
        add(mixing);
      }
    }
    return changes;
  }

  const ShockRestrictions& restrictions_;
  uword n_;
  mat root_;
  mat effects_;  // of unit residuals: n rows on impact, then n in the long run
  Structure fixed_;
  uvec free_in_a_;
  std::vector<mat> spans_;
  uword n_parameters_;
};

// Breaks ties between solutions in favour of shocks that move their own series most.
double diagonal_weight(const mat& impact) { return arma::accu(arma::square(impact.diag())); }

}  // namespace

mat lasting_effects(const VarModel& model) {
  const uword n = model.n_series();
  mat effects;
  if (model.unit_roots > 0) {
    effects = long_run_responses(model);
  } else {
    mat feedback(n, n, arma::fill::eye);
    for (uword l = 0; l < model.lags.n_elem; ++l) feedback -= model.lag_coefficients(l);
    if (!arma::inv(effects, feedback)) effects.reset();
  }
  if (effects.is_empty()) throw NumericError("The shocks' lasting effects have no limit.");
  return effects;
}

RestrictedShocks solve_restrictions(const VarModel& model, const ShockRestrictions& restrictions) {
  const RestrictedFamily family(model, restrictions);
  const mat identity(arma::size(model.sigma), arma::fill::eye);
  if (const mat impact = family.recursive_impact(); !impact.is_empty())
    return {{identity, impact}, family.signed_impact(impact), 0, family.n_parameters()};
  RestrictedShocks best{{}, {}, arma::datum::inf, family.n_parameters()};
  Stream stream(0, 0);
  for (int start = 0; start < kRestrictionStarts; ++start) {
    const Structure structure = family.likeliest_from(family.random_member(stream));
    const double misfit = family.misfit(structure);
    if (!std::isfinite(misfit) || misfit > best.misfit + 1e-9) continue;
    const mat impact = family.impact_of(structure);
    const bool ties = misfit > best.misfit - 1e-9;
    const bool differs = ties && arma::abs(impact - best.impact).max() > kDistinctSolutions;
    best.is_unique = !ties || (best.is_unique && !differs);
    if (ties && (!differs || diagonal_weight(impact) < diagonal_weight(best.impact))) continue;
    best.structure = structure;
    best.impact = impact;
    best.misfit = std::max(misfit, 0.0);
    best.loose = family.loose_shocks(structure);
    // Where the best fit needs two shocks to coincide, only a random member shows the true rank.
    if (!best.loose.is_empty()) best.loose = family.loose_shocks(family.random_member(stream));
    if (!best.loose.is_empty()) break;
  }
  return best;
}

mat restricted_impact(const VarModel& model, const ShockRestrictions& restrictions) {
  const RestrictedFamily family(model, restrictions);
  if (const mat impact = family.recursive_impact(); !impact.is_empty())
    return family.signed_impact(impact);
  const Structure structure = family.likeliest_from(family.nearest(restrictions.estimate));
  if (!std::isfinite(family.misfit(structure)))
    throw NumericError("No independent shocks meet the restrictions.");
  return family.impact_of(structure);
}

}  // namespace varcause
