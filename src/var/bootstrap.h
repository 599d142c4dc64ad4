// Recursive-design bootstrap samples of a VAR.
#ifndef VARCAUSE_VAR_BOOTSTRAP_H
#define VARCAUSE_VAR_BOOTSTRAP_H

#include <functional>

#include "resample/parallel.h"
#include "resample/schemes.h"
#include "var/identification.h"

namespace varcause {

struct Resampling {
  Job job;
  Scheme scheme;
  mat bias = {};  // to remove from the process and from each replicate; see var/bias.h
};

// What samples are drawn from: a model, and residuals (series x rows) to resample.
struct Process {
  VarModel model;
  mat residuals;
  double inflation = 1;  // by which they were enlarged
  bool imposed = false;  // whether the model has restrictions that the data's has not
};

// The process fitted under `free`, which may be tighter than data.free.
Process fitted_process(const VarData& data, const mat& free);

// Each sample keeps the observed starting values of every run, the observed exogenous terms and
// the fitted volatility.
class VarSampler {
 public:
  VarSampler(const VarData& data, const Process& process, const Scheme& scheme);

  // `sample` must start as a copy of the data.
  void draw(Stream& stream, VarData& sample) const;
  // For those who propagate a sample themselves: its shocks, and then what row `t` gets from its
  // shock and its exogenous terms, written to every `stride`-th element.
  const ShockSampler& shocks() const { return shocks_; }
  void write_input(ShockSampler::Pick pick, uword t, double volatility, double* out,
                   uword stride) const {
    const double* part = exogenous_part_.colptr(t);
    const double scale = volatility * pick.sign;
    for (uword i = 0; i < exogenous_part_.n_rows; ++i, out += stride)
      *out = scale * (pick.residual[i] - pick.mean[i]) + part[i];
  }
  // The model of such a sample.
  VarModel refit(const VarData& sample) const;
  const VarModel& model() const { return model_; }

 private:
  void draw_inputs(Stream& stream, VarData& sample) const;
  void draw_units(Stream& stream, VarData& sample) const;

  VarModel model_;
  ShockSampler shocks_;
  mat exogenous_part_;  // series x time
  mat term_products_;   // empty unless the terms are many
  // To draw whole runs: the data, and by row each run's own intercept and shocks.
  VarData units_;
  mat unit_levels_;
  mat unit_shocks_;
  bool flip_units_;
};

using SampleStatistic = std::function<void(const VarData& sample, vec& out)>;
using ModelStatistic = std::function<void(const VarModel& model, vec& out)>;

Draws bootstrap_samples(const VarData& data, const Process& process, const Resampling& resampling,
                        uword width, const SampleStatistic& statistic);

// A statistic of the model, refitted to each sample with the same lags, terms and restrictions.
Draws bootstrap_models(const VarData& data, const Resampling& resampling, uword width,
                       const ModelStatistic& statistic);

// Replicates of a model, each with its shocks identified again. Every thread needs its own copy.
class ShockReplicates {
 public:
  // All but `shocks` is copied, and that must outlive this object.
  ShockReplicates(const VarData& data, const Shocks& shocks, const Resampling& resampling);

  std::pair<VarModel, Shocks> draw(Stream& stream);
  const VarSampler& sampler() const { return *sampler_; }

 private:
  std::shared_ptr<const VarSampler> sampler_;
  const Shocks& shocks_;
  mat bias_;
  VarData sample_;
};

using ShockStatistic = std::function<void(const VarModel& model, const Shocks& shocks, vec& out)>;
Draws bootstrap_shocks(const VarData& data, const Shocks& shocks, const Resampling& resampling,
                       uword width, const ShockStatistic& statistic);

struct ResponseSpan {
  uword steps;
  uvec cumulated;          // the series whose responses are added up
  arma::umat places = {};  // for the responses to outside regressors; see dynamic_multipliers()
};

// Each draw is the flattened responses, then 1 if the replicate was unstable.
Draws bootstrap_responses(const VarData& data, const Shocks& shocks, const ResponseSpan& span,
                          const Resampling& resampling);

}  // namespace varcause

#endif
