#include "convert.h"

#include <string>

#include "latent/unknowns.h"
#include "numeric/interrupt.h"

namespace varcause {

uvec read_indices(SEXP indices) { return Rcpp::as<uvec>(indices) - 1; }

Panel read_panel(const Rcpp::List& data) {
  if (!data.containsElementNamed("panel")) return {};
  const Rcpp::List panel = data["panel"];
  return {read_indices(panel["run"]), Rcpp::as<double>(panel["time_effects"])};
}

namespace {

// R leaves each aggregate among the values, in the last period of its span.
Readings read_readings(const Rcpp::List& readings) {
  Readings out{Rcpp::as<mat>(readings["values"]),
               {},
               Rcpp::as<vec>(readings["noise"]),
               read_indices(readings["may_be_noisy"])};
  const uvec cells = read_indices(readings["aggregated"]);
  const auto span = Rcpp::as<uvec>(readings["span"]);
  const auto before = Rcpp::as<uvec>(readings["before"]);
  for (uword i = 0; i < cells.n_elem; ++i) {
    out.aggregates.push_back({cells[i] % out.values.n_rows, cells[i] / out.values.n_rows,
                              aggregation_weights(span[i], before[i]), out.values[cells[i]]});
    out.values[cells[i]] = arma::datum::nan;
  }
  return out;
}

}  // namespace

VarData read_data(const Rcpp::List& data) {
  VarData out{Rcpp::as<mat>(data["series"]), Rcpp::as<mat>(data["exogenous"]),
              read_indices(data["rows"]),    Rcpp::as<uvec>(data["lags"]),
              Rcpp::as<mat>(data["free"]),   Rcpp::as<vec>(data["volatility"])};
  out.panel = read_panel(data);
  out.sparse = data.containsElementNamed("sparse");
  if (data.containsElementNamed("recursion")) {
    const Rcpp::List recursion = data["recursion"];
    out.recursion = {read_indices(recursion["order"]), Rcpp::as<mat>(recursion["links"])};
  }
  if (data.containsElementNamed("shrinkage")) {
    const Rcpp::List prior = data["shrinkage"];
    out.shrinkage = {Rcpp::as<vec>(prior["precision"]), Rcpp::as<vec>(prior["centre"])};
  }
  if (data.containsElementNamed("long_run")) {
    const Rcpp::List long_run = data["long_run"];
    out.long_run = {Rcpp::as<uword>(long_run["unit_roots"]), read_indices(long_run["restricted"]),
                    read_indices(long_run["stationary"]), Rcpp::as<mat>(long_run["span"])};
  }
  if (data.containsElementNamed("readings")) out.readings = read_readings(data["readings"]);
  return out;
}

VarModel read_model(const Rcpp::List& model) {
  return {Rcpp::as<mat>(model["coefficients"]), Rcpp::as<uvec>(model["lags"]),
          Rcpp::as<mat>(model["sigma"]), Rcpp::as<uword>(model["unit_roots"]),
          Rcpp::as<bool>(model["sparse"])};
}

Identification read_identification(const Rcpp::List& scheme) {
  using Method = Identification::Method;
  const auto method = Rcpp::as<std::string>(scheme["method"]);
  const auto matrix = [&](const char* name) {
    return scheme.containsElementNamed(name) ? Rcpp::as<mat>(scheme[name]) : mat();
  };
  if (method == "restrictions") {
    return {Method::kRestrictions,
            {{matrix("a"), matrix("b")},
             matrix("long_run"),
             read_indices(scheme["anchors"]),
             Rcpp::as<vec>(scheme["anchor_signs"]),
             {matrix("estimate_a"), matrix("estimate_b")}}};
  }
  if (method == "signs") {
    return {Method::kSigns,
            {},
            {matrix("signs"), Rcpp::as<uvec>(scheme["steps"]), Rcpp::as<uword>(scheme["tries"])}};
  }
  const uvec regime = read_indices(scheme["regime"]);
  if (method == "volatility") return {Method::kVolatility, {}, {}, regime};
  return {
      Method::kInstrument, {}, {}, regime, matrix("instruments"), read_indices(scheme["targets"])};
}

Shocks read_shocks(const Rcpp::List& shocks) {
  const auto name = Rcpp::as<std::string>(shocks["kind"]);
  Shocks out{Shocks::Kind::kCholesky, read_indices(shocks["order"])};
  if (shocks.containsElementNamed("ancestors")) {
    out.ancestors = Rcpp::as<mat>(shocks["ancestors"]);
    out.level = Rcpp::as<uvec>(shocks["level"]);
  }
  if (shocks.containsElementNamed("rotation")) out.rotation = Rcpp::as<mat>(shocks["rotation"]);
  if (shocks.containsElementNamed("scheme"))
    out.identification = std::make_shared<Identification>(read_identification(shocks["scheme"]));
  if (name == "generalized") out.kind = Shocks::Kind::kGeneralized;
  if (name == "average") out.kind = Shocks::Kind::kAverage;
  if (name == "unit") out.kind = Shocks::Kind::kUnit;
  return out;
}

Horizon read_horizon(const Rcpp::List& horizon) {
  const auto band = Rcpp::as<vec>(horizon["band"]);
  return {Rcpp::as<uword>(horizon["steps"]), Band{band[0], band[1]},
          Rcpp::as<uword>(horizon["fallback"])};
}

Covariance read_covariance(const Rcpp::List& form) {
  return {Rcpp::as<bool>(form["robust"]), Rcpp::as<double>(form["leverage_power"]),
          Rcpp::as<bool>(form["inflate"]), Rcpp::as<uword>(form["hac_lags"]),
          Rcpp::as<bool>(form["by_unit"])};
}

Hypothesis read_hypothesis(const Rcpp::List& test) {
  return {read_indices(test["causes"]), read_indices(test["effects"]),
          Rcpp::as<uword>(test["n_lags"])};
}

Job read_job(const Rcpp::List& job) {
  const Rcpp::Function report = job["report"];
  return {static_cast<std::uint64_t>(Rcpp::as<double>(job["seed"])),
          Rcpp::as<uword>(job["first"]) - 1, Rcpp::as<uword>(job["count"]),
          Rcpp::as<uword>(job["threads"]), [report](uword finished) { report(finished); }};
}

Resampling read_resampling(const Rcpp::List& job) {
  const auto name = Rcpp::as<std::string>(job["scheme"]);
  Scheme scheme{Scheme::Kind::kResidual, Rcpp::as<uword>(job["block_length"])};
  if (name == "wild") scheme.kind = Scheme::Kind::kWild;
  if (name == "unit") scheme.kind = Scheme::Kind::kUnit;
  if (name == "block") scheme.kind = Scheme::Kind::kBlock;
  return {read_job(job), scheme,
          job.containsElementNamed("bias") ? Rcpp::as<mat>(job["bias"]) : mat()};
}

Terms read_terms(const Rcpp::List& terms) {
  Terms out;
  for (const Rcpp::List term : terms) {
    std::vector<Input> inputs;
    for (const Rcpp::List input : Rcpp::List(term["inputs"])) {
      inputs.push_back({read_indices(input["series"])[0], read_indices(input["slice"])[0],
                        Rcpp::as<uword>(input["lag"]), Rcpp::as<uword>(input["minus_lag"]),
                        Rcpp::as<vec>(input["knots"]), Rcpp::as<double>(input["centre"]),
                        Rcpp::as<double>(input["spread"])});
    }
    out.push_back({read_indices(term["effect"])[0], inputs, Rcpp::as<mat>(term["basis"]),
                   Rcpp::as<double>(term["log_odds"]), Rcpp::as<double>(term["size"])});
  }
  return out;
}

Rcpp::List write_term(const Term& term) {
  using Rcpp::Named;
  Rcpp::List inputs;
  for (const Input& input : term.inputs) {
    inputs.push_back(
        Rcpp::List::create(Named("series") = input.series + 1, Named("slice") = input.slice + 1,
                           Named("lag") = input.lag, Named("minus_lag") = input.minus_lag,
                           Named("knots") = write_vector(input.knots),
                           Named("centre") = input.centre, Named("spread") = input.spread));
  }
  return Rcpp::List::create(Named("effect") = term.effect + 1, Named("inputs") = inputs,
                            Named("basis") = term.basis, Named("log_odds") = term.log_odds,
                            Named("size") = term.size);
}

StructuralDraws read_structural(const Rcpp::List& sample) {
  StructuralDraws draws{Rcpp::as<uvec>(sample["lags"]), Rcpp::as<uvec>(sample["integrated"]), {}};
  if (sample.containsElementNamed("terms")) {
    draws.terms = read_terms(sample["terms"]);
    draws.units = Rcpp::as<vec>(sample["units"]);
  }
  const Rcpp::List cells = sample["cells"];
  const Rcpp::List values = sample["values"];
  const Rcpp::List edges = sample["edges"];
  for (R_xlen_t i = 0; i < cells.size(); ++i)
    draws.draws.push_back(
        {read_indices(cells[i]), Rcpp::as<vec>(values[i]), read_indices(edges[i])});
  return draws;
}

Rcpp::List write_structural(const StructuralDraws& sample) {
  const auto count = static_cast<R_xlen_t>(sample.draws.size());
  Rcpp::List cells(count);
  Rcpp::List values(count);
  Rcpp::List edges(count);
  for (R_xlen_t i = 0; i < count; ++i) {
    cells[i] = write_indices(sample.draws[i].cells);
    values[i] = write_vector(sample.draws[i].values);
    edges[i] = write_indices(sample.draws[i].edges);
  }
  return Rcpp::List::create(
      Rcpp::Named("lags") = Rcpp::IntegerVector(sample.lags.begin(), sample.lags.end()),
      Rcpp::Named("integrated") =
          Rcpp::IntegerVector(sample.integrated.begin(), sample.integrated.end()),
      Rcpp::Named("cells") = cells, Rcpp::Named("values") = values, Rcpp::Named("edges") = edges);
}

Rcpp::IntegerVector write_indices(const uvec& indices) {
  const uvec from_one = indices + 1;
  return {from_one.begin(), from_one.end()};
}

Rcpp::NumericVector write_vector(const vec& values) { return {values.begin(), values.end()}; }

Rcpp::NumericMatrix write_columns(const mat& values, const Rcpp::CharacterVector& names) {
  Rcpp::NumericMatrix out(Rcpp::wrap(values));
  Rcpp::colnames(out) = names;
  return out;
}

Rcpp::List write_parts(const mat& packed, const Parts& parts) {
  uword rest = packed.n_rows;
  for (const Part& part : parts) rest -= part.size == Part::kRest ? 0 : part.size;
  Rcpp::List out;
  uword first = 0;
  for (const Part& part : parts) {
    const uword size = part.size == Part::kRest ? rest : part.size;
    Rcpp::NumericMatrix values(static_cast<int>(packed.n_cols), static_cast<int>(size));
    if (size > 0) {
      mat(values.begin(), packed.n_cols, size, false, true) =
          packed.rows(first, first + size - 1).t();
    }
    out.push_back(values, part.name);
    first += size;
  }
  if (first != packed.n_rows) throw std::logic_error("The parts do not make up the result.");
  return out;
}

Rcpp::List write_draws(const Draws& draws, const Parts& parts) {
  Rcpp::LogicalVector failed(draws.values.n_cols);
  for (uword task = 0; task < draws.values.n_cols; ++task) {
    failed[task] = std::isnan(draws.values(0, task));
  }
  return Rcpp::List::create(Rcpp::Named("parts") = write_parts(draws.values, parts),
                            Rcpp::Named("failed") = failed, Rcpp::Named("failure") = draws.failure);
}

}  // namespace varcause

// [[Rcpp::init]]
void install_interrupt_hook(DllInfo* /*dll*/) {
  // Whatever R raises here, an interrupt or the error of a time limit, goes on as itself once the
  // C++ stack has unwound.
  varcause::set_interrupt_hook([] {
    Rcpp::unwindProtect([] {
      R_CheckUserInterrupt();
      return R_NilValue;
    });
  });
}
