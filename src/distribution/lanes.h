// Bootstrap replicates of the influence matrix, one in each vector lane. Small matrices fill a
// vector badly, but the same entry of several replicates fills it exactly.
#ifndef VARCAUSE_DISTRIBUTION_LANES_H
#define VARCAUSE_DISTRIBUTION_LANES_H

#include <cstdint>
#include <vector>

#include "numeric/kernels.h"
#include "var/bootstrap.h"
#include "var/decomposition.h"

namespace varcause {

// A column-major matrix whose every entry holds one number per lane.
class LaneMatrix {
 public:
  LaneMatrix(uword rows, uword columns)
      : rows_(rows), lanes_(vector_lanes()), storage_((std::size_t{rows} * columns + 8) * lanes_) {}

  // Entries are aligned to cache lines, which doubles the speed of wide loads.
  double* at(uword row, uword column) {
    const std::size_t skip = (64 - reinterpret_cast<std::uintptr_t>(storage_.data()) % 64) % 64 / 8;
    return storage_.data() + skip + (row + std::size_t{column} * rows_) * lanes_;
  }
  Columns from(uword row, uword column) { return {at(row, column), rows_}; }
  Strided plain(uword row, uword column) { return {at(row, column), 1, rows_}; }
  Strided flipped(uword row, uword column) { return {at(row, column), rows_, 1}; }
  // Gives every lane these values, from that column on.
  void broadcast(const double* values, std::size_t count, uword column) {
    double* out = at(0, column);
    for (std::size_t i = 0; i < count; ++i) out = std::fill_n(out, lanes_, values[i]);
  }
  void clear() { std::fill(storage_.begin(), storage_.end(), 0.0); }

 private:
  uword rows_;
  uword lanes_;
  std::vector<double> storage_;
};

class LaneBatch {
 public:
  static bool applies(const VarData& data, const Shocks& shocks, const Horizon& horizon);

  // `steps` is 0 for the infinite horizon.
  LaneBatch(const VarData& data, const VarSampler& sampler, const mat& bias, uvec order,
            uword steps);

  // Replicates first, first + 1, ... A batch that has run must not be copied.
  void run(std::uint64_t seed, uword first);

  // Empty unless that replicate proved well-conditioned and stable, and its responses were summed.
  mat influence(uword lane);

 private:
  void lay_out_constants();
  void simulate(std::uint64_t seed, uword first);
  void weigh_row(uword column, double weight);
  void sum_rows();
  void sum_windows();
  void arrange_windows();
  void factor();
  void solve();
  void remove_bias();
  void prove_stable();
  void sum_responses(uword first);
  void retire_quiet_lanes(uword place, std::vector<bool>& quiet);

  const VarData& data_;
  const VarSampler& sampler_;
  const mat& bias_;
  uvec order_;
  uword steps_;
  uword lanes_;
  uword n_;
  uword p_;
  uword k_;
  bool by_windows_;  // whether the rows are consecutive and unweighted, and no lag is left out
  // Dynamics are series x (all series at lag p, ..., lag 1), with zeros at lags that are left out.
  // A window is those lags and the current values, and `windows_` holds its products with itself
  // and then with the terms.
  LaneMatrix generating_, series_, terms_, chunk_, windows_, gram_, inverse_diagonal_, dynamics_,
      power_, scratch_, history_, variances_, totals_;
  mat term_products_;
  std::vector<std::vector<ShockSampler::Pick>> picks_;  // by lane
  std::vector<bool> sound_;
};

}  // namespace varcause

#endif
