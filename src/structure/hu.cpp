#include "structure/hu.h"

#include "numeric/markov.h"
#include "var/fit.h"
#include "var/ordering.h"

namespace varcause {
namespace {

// Each replicate's ordering comes from the one before it, so replicates run in chains of this many.
// Longer chains leave fewer tasks for the threads; shorter ones give their random first orderings
// more weight.
constexpr uword kChainLength = 100;

class Classifier {
 public:
  Classifier(const VarData& data, const HuSettings& settings, const Job& job)
      : data_(data), settings_(settings), job_(job), free_(data.free_mask()) {
    job_.count = (job.count + kChainLength - 1) / kChainLength;
    chain_length_ = (job.count + job_.count - 1) / job_.count;
    job_.report = nullptr;
  }

  mat run() {
    const uword n = data_.n_series();
    mat found(n, n, arma::fill::value(arma::datum::nan));
    uvec rest = index_range(0, n);
    uvec given;
    while (!rest.is_empty()) {
      // Algorithm 1 drops the least significant series until all are significant.
      const mat whole = z_statistics(rest, given);
      uvec kept = index_range(0, rest.n_elem);
      mat z = whole;
      for (uword weakest = droppable(z, rest(kept)); weakest < kept.n_elem;
           weakest = droppable(z, rest(kept))) {
        kept.shed_row(weakest);
        z = z_statistics(rest(kept), given);
      }
      const uvec drivers = rest(kept);
      uvec dropped = index_range(0, rest.n_elem);
      dropped.shed_rows(kept);
      // Algorithm 2 within the drivers, then section 5.3 from them to the others.
      found(drivers, drivers) = z;
      found(rest(dropped), drivers) = whole(dropped, kept);
      // Section 5.5 conditions on the drivers that reach any of the others, and starts again.
      rest = rest(dropped).eval();
      for (const uword driver : drivers) {
        const uvec cause{driver};
        const uword significant = arma::accu(found(rest, cause) > settings_.cutoff);
        const double required = arma::accu(settings_.required(rest, cause));
        if (significant + required > 0) given = arma::join_cols(given, cause);
      }
    }
    return found;
  }

 private:
  // The place of the series to drop next, or the number of series if none should be. A series
  // stays if no other may drive it, or if it must drive another.
  uword droppable(const mat& z, const uvec& series) const {
    uword weakest = series.n_elem;
    double lowest = settings_.cutoff;
    for (uword i = 0; i < series.n_elem; ++i) {
      uvec others = series;
      others.shed_row(i);
      const uvec self{series[i]};
      const bool fixed = arma::accu(free_(self, data_.regressors_of(others))) == 0 ||
                         arma::accu(settings_.required(others, self)) > 0;
      if (!fixed && z.col(i).max() < lowest) {
        lowest = z.col(i).max();
        weakest = i;
      }
    }
    return weakest;
  }

  // Entry (i, j) is the mean over the deviation of series j's share, iterating from series i.
  mat z_statistics(const uvec& series, const uvec& given) {
    const uword n = series.n_elem;
    if (n == 1) return mat(1, 1, arma::fill::value(arma::datum::inf));
    const VarData part = subsystem(data_, series, given);
    const VarSampler sampler(part, fitted_process(part, part.free), Scheme{});
    const Horizon horizon{settings_.horizon, Band{}, part.series.n_cols};
    const Draws sums =
        run_tasks(job_, 2 * n * n, [&, sample = part](uword, Stream& stream, vec& out) mutable {
          Shocks shocks{Shocks::Kind::kCholesky, index_range(0, n)};
          stream.shuffle(shocks.order);
          for (uword draw = 0; draw < chain_length_; ++draw) {
            sampler.draw(stream, sample);
            const VarModel model = sampler.refit(sample);
            const mat influence =
                variance_shares(model, shocks, horizon.given_stability(is_stable(model)));
            const vec limit = arma::vectorise(markov_limit(influence));
            out += arma::join_cols(limit, arma::square(limit));
            shocks.order = order_by_share(influence, shocks.order);
          }
        });
    job_.first += job_.count;
    if (!sums.failure.empty()) throw NumericError("A bootstrap replicate failed. " + sums.failure);
    const vec means = arma::mean(sums.values, 1) / chain_length_;
    const vec mean = means.head(n * n);
    const vec variance = arma::clamp(means.tail(n * n) - arma::square(mean), 1e-300, 1);
    return arma::reshape(mean / arma::sqrt(variance), n, n);
  }

  const VarData& data_;
  const HuSettings& settings_;
  Job job_;
  mat free_;
  uword chain_length_;
};

}  // namespace

mat classify_by_shares(const VarData& data, const HuSettings& settings, const Job& job) {
  return Classifier(data, settings, job).run();
}

}  // namespace varcause
