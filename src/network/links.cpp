#include "network/links.h"

#include "network/direction.h"
#include "numeric/dense.h"
#include "numeric/statistics.h"
#include "var/factors.h"

namespace varcause {
namespace {

// Lags direct a link if one series' past is significant at this level and says this many times more
// than the other's. Shocks direct it at this many standard errors. Stricter values leave more links
// undirected; laxer ones direct more of them wrongly.
constexpr double kLeadLevel = 0.01;
constexpr double kLeadRatio = 2;
constexpr double kShockScore = 2;
// Two causes of one effect are correlated only given that effect. A link within the period must
// therefore keep this share of its size when the other links are left out. A larger share drops
// real links; a smaller one joins such causes.
constexpr double kLeastAloneShare = 0.5;
// A likelihood ratio added to each direction's lead before they are compared. A larger one evens
// out the two strengths; a smaller one lets chance split them.
constexpr int kLeadSmoothing = 2;
// The most log odds that shocks give a direction. A higher cap lets them overrule any lags; a lower
// one ties clear cases.
constexpr double kLargestShockScore = 20.0;

Pool pool_of(const VarData& data, const NetworkPlan& plan) {
  return {data, most_factors(data.n_series()) * (data.lags.n_elem + 1),
          arma::accu(plan.term_sizes)};
}

// Also gives the pool its factors, which come from what each series' own past leaves unexplained.
Rivals find_rivals(const VarData& data, const NetworkPlan& plan, Pool& pool) {
  const uword n = pool.n_series();
  Rivals rivals{mat(n, 0), {}, data.free_mask().tail_cols(pool.n_lagged()), plan.allowed_now};
  const uvec terms = index_range(pool.term(0), arma::accu(plan.term_sizes));
  const uword* next = terms.begin();
  for (const uword size : plan.term_sizes) {
    rivals.terms.emplace_back(next, next + size);
    next += size;
  }
  if (most_factors(n) == 0) return rivals;
  const mat current = pool.variables().rows(pool.current(0), pool.current(n - 1));
  mat shocks(arma::size(current));
  for (uword i = 0; i < n; ++i) {
    const mat past = pool.variables().rows(arma::join_cols(uvec(own_lags_of(pool, i)), terms));
    shocks.row(i) = net_of(current.row(i), row_basis(past, 1e-5));
  }
  rivals.factor_weights = common_factors(shocks).weights;
  pool.set_extras(arma::join_cols(pool.lagged_combinations(rivals.factor_weights),
                                  times(transpose(rivals.factor_weights), current)));
  return rivals;
}

class NetworkSearch {
 public:
  NetworkSearch(const Pool& pool, const Rivals& rivals, double least_share, uword threads)
      : pool_(pool),
        rivals_(rivals),
        n_(pool.n_series()),
        equations_(n_),
        least_share_(least_share),
        least_(n_, arma::fill::zeros) {
    const mat zeros(n_, n_, arma::fill::zeros);
    network_ = {zeros, zeros, zeros, zeros, zeros, zeros, vec(n_), rivals.factor_weights.n_cols};
    run_parts(n_, threads, 1, [&](uword effect, vec&) {
      equations_[effect] = search_equation(pool, rivals, effect, least_share);
    });
    for (uword effect = 0; effect < n_; ++effect) {
      const Equation& equation = equations_[effect];
      network_.size.row(effect) = equation.gain.t();
      network_.df[effect] = equation.df;
      for (const Source& source : equation.sources)
        least_[effect] = std::max(least_[effect], least_share * equation.gain[source.series]);
    }
  }

  // Without `ranked`, the strengths do not heed the shocks, which is much quicker.
  Network run(bool ranked) {
    for (uword second = 0; second < n_; ++second) {
      for (uword first = 0; first < second; ++first) decide_pair(first, second, ranked);
    }
    return std::move(network_);
  }

 private:
  const Source* source(uword effect, uword cause) const {
    for (const Source& one : equations_[effect].sources) {
      if (one.series == cause) return &one;
    }
    return nullptr;
  }

  bool acts_now(const Source& link) const {
    return link.gain_now * pool_.df() > std::log(pool_.df());
  }

  // A factor is measured with error, and what it misses looks like small links within the period.
  bool is_artefact(const Source& link, uword effect) const {
    const Equation& equation = equations_[effect];
    const double gain = equation.gain[link.series];
    return equation.gain_alone[link.series] < kLeastAloneShare * gain ||
           link.gain_now < least_share_ * equation.factor_gain;
  }

  // Whether the link's lags would be kept without its current value.
  bool lags_suffice(const Source& link, uword effect) const {
    const uword n_lags = link.n_coefficients - (link.gain_now > 0 ? 1 : 0);
    return n_lags > 0 && link.gain_lagged >= std::max(least_[effect], link_penalty(pool_, n_lags));
  }

  bool links_now(const Source* link, uword effect) const {
    return link != nullptr && acts_now(*link) && !is_artefact(*link, effect);
  }

  // The cause's link in the effect's equation, if it is large enough and not only an artefact.
  const Source* kept(uword effect, uword cause) const {
    const Source* link = source(effect, cause);
    const Equation& equation = equations_[effect];
    if (link == nullptr || equation.gain[cause] < least_[effect]) return nullptr;
    if (!acts_now(*link) || lags_suffice(*link, effect)) return link;
    return is_artefact(*link, effect) ? nullptr : link;
  }

  bool leads(uword cause, uword effect) const {
    const Equation& equation = equations_[effect];
    const double lead = equation.lead[cause];
    return lead > kLeadRatio * equations_[cause].lead[effect] &&
           log_chi_square_tail(lead * pool_.df(), static_cast<uword>(equation.lead_df[cause])) <
               std::log(kLeadLevel);
  }

  double score_shocks(uword first, uword second) const {
    Block past = equations_[first].past;
    past.insert(past.end(), equations_[second].past.begin(), equations_[second].past.end());
    for (const uword effect : {first, second}) {
      for (const Source& one : equations_[effect].sources) {
        const Block lags = own_lags_of(pool_, one.series);
        past.insert(past.end(), lags.begin(), lags.end());
      }
    }
    std::sort(past.begin(), past.end());
    past.erase(std::unique(past.begin(), past.end()), past.end());
    return shock_direction(pool_, first, second, past);
  }

  // What says that the cause moves first within the period, if anything does.
  Basis precedence(uword cause, uword effect, double score) const {
    if (rivals_.allowed_now.at(effect, cause) == 0) return kNoEdge;
    if (rivals_.allowed_now.at(cause, effect) == 0) return kByRestriction;
    if (leads(cause, effect)) return kByLags;
    if (leads(effect, cause)) return kNoEdge;
    return score > kShockScore ? kByShocks : score < -kShockScore ? kNoEdge : kUndirected;
  }

  void add_edge(uword cause, uword effect, Basis basis, uword step, double estimate, uword count) {
    network_.basis.at(effect, cause) = basis;
    network_.step.at(effect, cause) = step;
    network_.estimate.at(effect, cause) = estimate;
    network_.n_coefficients.at(effect, cause) = count;
  }

  void decide_edge(uword cause, uword effect, bool linked_now, double score) {
    const Source* link = kept(effect, cause);
    const Basis basis = linked_now ? precedence(cause, effect, score) : kByLags;
    const bool undecided_now =
        linked_now ? basis == kNoEdge || basis == kUndirected : link != nullptr && acts_now(*link);
    if (link != nullptr && undecided_now && lags_suffice(*link, effect)) {
      add_edge(cause, effect, kByLags, link->lagged_step, link->lagged_estimate,
               link->n_coefficients);
    } else if (basis != kNoEdge && link != nullptr) {
      add_edge(cause, effect, basis, link->step, link->estimate, link->n_coefficients);
    } else if (basis != kNoEdge && linked_now) {
      add_edge(cause, effect, basis, 0, slope_now(effect, cause), 0);
    }
  }

  // For a link that only the other series' equation has chosen.
  double slope_now(uword effect, uword cause) const {
    BlockRegression regression(pool_, pool_.current(effect),
                               vec(pool_.gram().n_rows, arma::fill::zeros));
    regression.add(equations_[effect].past);
    regression.add(own_lags_of(pool_, cause));
    return regression.estimates({pool_.current(cause)})[0];
  }

  // The pair's size is split between its two directions by the odds of the lags and the shocks.
  void decide_pair(uword first, uword second, bool ranked) {
    const Source* forward = kept(second, first);
    const Source* backward = kept(first, second);
    const bool linked_now = links_now(forward, second) || links_now(backward, first);
    const bool chosen = source(second, first) != nullptr || source(first, second) != nullptr;
    const bool undecided = linked_now && !leads(first, second) && !leads(second, first);
    const double score = undecided || (ranked && chosen) ? score_shocks(first, second) : 0;
    if (forward != nullptr || backward != nullptr) {
      decide_edge(first, second, linked_now, score);
      decide_edge(second, first, linked_now, -score);
    }
    const double noise = kLeadSmoothing / pool_.df();
    const double lag_odds =
        (equations_[second].lead[first] + noise) / (equations_[first].lead[second] + noise);
    const double shock_odds = std::exp(std::clamp(score, -kLargestShockScore, kLargestShockScore));
    const double odds = lag_odds * shock_odds;
    const double size = (network_.size.at(first, second) + network_.size.at(second, first)) / 2;
    network_.strength.at(second, first) = size * odds / (1 + odds);
    network_.strength.at(first, second) = size / (1 + odds);
  }

  const Pool& pool_;
  const Rivals& rivals_;
  uword n_;
  std::vector<Equation> equations_;
  double least_share_;
  vec least_;  // by effect: the least size of a link
  Network network_;
};

}  // namespace

Network find_network(const VarData& data, const NetworkPlan& plan, uword threads) {
  Pool pool = pool_of(data, plan);
  const Rivals rivals = find_rivals(data, plan, pool);
  return NetworkSearch(pool, rivals, plan.least_share, threads).run(true);
}

Draws resample_network(const VarData& data, const NetworkPlan& plan, uword block_length,
                       const Job& job) {
  Pool original = pool_of(data, plan);
  const Rivals rivals = find_rivals(data, plan, original);
  const uword rows = data.rows.n_elem;
  return run_tasks(
      job, 2 * kMostSources * data.n_series(),
      [&, pool = original](uword, Stream& stream, vec& out) mutable {
        uvec drawn(rows);
        for (uword i = 0; i < rows; ++i)
          drawn[i] = i % block_length == 0 ? stream.below(rows) : (drawn[i - 1] + 1) % rows;
        pool.resample(original, drawn);
        const uvec edges =
            arma::find(NetworkSearch(pool, rivals, plan.least_share, 1).run(false).basis);
        for (uword i = 0; i < edges.n_elem; ++i) out[i] = edges[i] + 1;
      });
}

}  // namespace varcause
