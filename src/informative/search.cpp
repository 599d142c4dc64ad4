#include "informative/search.h"

#include <map>
#include <optional>
#include <set>
#include <tuple>

#include "numeric/interrupt.h"
#include "var/wald.h"

namespace varcause {
namespace {

using Subset = std::vector<bool>;

uword count(const Subset& subset) { return std::count(subset.begin(), subset.end(), true); }

Subset with(Subset subset, uword member) {
  subset[member] = true;
  return subset;
}

class Search {
 public:
  Search(const VarData& data, const SearchPlan& plan, std::uint64_t seed)
      : data_(data), plan_(plan), seed_(seed), moments_(data, kEstimatePivot) {}

  Selection run(bool with_links) {
    const Subset causes = plan_.kind == SearchPlan::Kind::kExhaustive ? best_subset() : walk();
    const uword m = count(causes);
    result_.kept.zeros(plan_.n_causes + plan_.n_effects);
    result_.links.zeros(plan_.n_effects, plan_.n_causes);
    if (m == 0) return result_;
    // The VAR keeps every effect, so an effect's test does not depend on which others are selected.
    fit_with(causes);
    const mat& critical = plan_.kind == SearchPlan::Kind::kBackward ? plan_.remove : plan_.enter;
    const uvec kept = members(causes).head(m);
    result_.kept(kept).ones();
    ++round_;
    for (uword i = 0; i < plan_.n_effects; ++i) {
      const uword series = plan_.n_causes + i;
      const double statistic = test({index_range(0, m), {m + i}, plan_.n_lags}, 1);
      const bool informative = statistic >= critical(m - 1, 1);
      result_.kept[series] = informative ? 1 : 0;
      result_.steps.push_back(
          {round_, series, m, statistic, informative ? SearchStep::kKept : SearchStep::kRemoved});
      for (uword j = 0; with_links && j < m; ++j) {
        result_.links(i, kept[j]) = test({{j}, {m + i}, plan_.n_lags}, 1);
      }
    }
    return result_;
  }

 private:
  uvec members(const Subset& causes) const {
    std::vector<uword> series;
    for (uword i = 0; i < data_.n_series(); ++i) {
      if (i >= plan_.n_causes || causes[i]) series.push_back(i);
    }
    return {series};
  }

  // Neighbouring tests share their fit.
  void fit_with(const Subset& causes) {
    if (causes == fitted_) return;
    checkpoint();
    fitted_ = causes;
    if (!plan_.covariance.robust) {
      fit_ = fit_sub_var(data_, moments_, members(causes));
      return;
    }
    part_ = subsystem(data_, members(causes));
    Moments moments(part_);
    robust_.emplace(part_, moments, index_range(count(causes), plan_.n_effects), plan_.covariance);
  }

  // In the VAR that was fitted last.
  double test(const Hypothesis& hypothesis, uword side) const {
    if (robust_) return robust_->wald(hypothesis);
    // FNV-1a over everything that identifies the hypothesis.
    std::uint64_t key = 14695981039346656037ULL;
    for (const uvec& part : {members(fitted_), hypothesis.causes, hypothesis.effects}) {
      for (const uword entry : part) key = (key ^ (entry + 1)) * 1099511628211ULL;
      key *= 1099511628211ULL;
    }
    Stream noise(seed_, key);
    return modified_wald(fit_, hypothesis, plan_.horizon, plan_.lambda(count(fitted_) - 1, side),
                         plan_.randomize ? &noise : nullptr);
  }

  // The statistic of one member of `causes` for all effects.
  double cause_statistic(const Subset& causes, uword member) {
    const auto [known, is_new] = statistics_.try_emplace({causes, member}, 0.0);
    if (!is_new) return known->second;
    fit_with(causes);
    const uword place = std::count(causes.begin(), causes.begin() + member, true);
    const Hypothesis hypothesis{{place}, index_range(count(causes), plan_.n_effects), plan_.n_lags};
    return known->second = test(hypothesis, 0);
  }

  // Tests every cause that could enter (or leave), and moves the best (or worst) if it qualifies.
  bool move_one(Subset& causes, bool entering) {
    const std::size_t first = result_.steps.size();
    for (uword j = 0; j < plan_.n_causes; ++j) {
      if (causes[j] == entering) continue;
      const Subset tested = with(causes, j);
      result_.steps.push_back(
          {round_ + 1, j, count(tested), cause_statistic(tested, j), SearchStep::kTested});
    }
    if (result_.steps.size() == first) return false;
    ++round_;
    const auto [worst, best] = std::minmax_element(
        result_.steps.begin() + first, result_.steps.end(),
        [](const SearchStep& a, const SearchStep& b) { return a.statistic < b.statistic; });
    SearchStep& step = entering ? *best : *worst;
    const bool significant =
        step.statistic >= (entering ? plan_.enter : plan_.remove)(step.n_causes - 1, 0);
    if (significant != entering) return false;
    step.action = entering ? SearchStep::kEntered : SearchStep::kRemoved;
    causes[step.series] = entering;
    return true;
  }

  // It stops when a set recurs, which covers both standing still and going round in circles.
  Subset walk() {
    Subset causes(plan_.n_causes, plan_.kind == SearchPlan::Kind::kBackward);
    std::set<Subset> seen;
    while (seen.insert(causes).second) {
      if (plan_.kind != SearchPlan::Kind::kBackward) move_one(causes, true);
      if (plan_.kind != SearchPlan::Kind::kForward) move_one(causes, false);
    }
    return causes;
  }

  Subset subset_of(uword bits) const {
    Subset causes(plan_.n_causes);
    for (uword j = 0; j < plan_.n_causes; ++j) causes[j] = ((bits >> j) & 1U) != 0;
    return causes;
  }

  // Among the sets whose members are all significant: the fewest significant outsiders, then the
  // most members, then the strongest weakest member.
  Subset best_subset() {
    std::tuple<int, uword, double> best_score{-1 - static_cast<int>(plan_.n_causes), 0, 0};
    Subset best;
    for (uword bits = 0; bits < uword{1} << plan_.n_causes; ++bits) {
      const Subset causes = subset_of(bits);
      const uword m = count(causes);
      double weakest = arma::datum::inf;
      for (uword j = 0; j < plan_.n_causes; ++j) {
        if (causes[j]) weakest = std::min(weakest, cause_statistic(causes, j));
      }
      if (m > 0 && weakest < plan_.remove(m - 1, 0)) continue;
      int missed = 0;
      for (uword j = 0; j < plan_.n_causes; ++j) {
        if (!causes[j] && cause_statistic(with(causes, j), j) >= plan_.enter(m, 0)) ++missed;
      }
      const std::tuple<int, uword, double> score{-missed, m, weakest};
      if (score > best_score) std::tie(best_score, best) = std::tie(score, causes);
    }
    ++round_;
    for (uword j = 0; j < plan_.n_causes; ++j) {
      const Subset tested = with(best, j);
      result_.steps.push_back({round_, j, count(tested), cause_statistic(tested, j),
                               best[j] ? SearchStep::kKept : SearchStep::kRemoved});
    }
    return best;
  }

  const VarData& data_;
  const SearchPlan& plan_;
  std::uint64_t seed_;
  Moments moments_;
  std::map<std::pair<Subset, uword>, double> statistics_;
  Subset fitted_;
  SubVar fit_;
  VarData part_;
  std::optional<Sandwich> robust_;
  uword round_ = 0;
  Selection result_;
};

}  // namespace

Selection select_informative(const VarData& data, const SearchPlan& plan, std::uint64_t seed,
                             bool with_links) {
  return Search(data, plan, seed).run(with_links);
}

Draws bootstrap_selection(const VarData& data, const SearchPlan& plan,
                          const Resampling& resampling) {
  const VarSampler sampler(data, fitted_process(data, data.free), resampling.scheme);
  return run_tasks(resampling.job, plan.n_causes + plan.n_effects,
                   [&, sample = data](uword, Stream& stream, vec& out) mutable {
                     sampler.draw(stream, sample);
                     out = select_informative(sample, plan, stream.below(UINT32_MAX), false).kept;
                   });
}

}  // namespace varcause
