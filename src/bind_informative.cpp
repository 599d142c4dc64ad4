// R's entry points to the search for informative variables.
#include "convert.h"
#include "informative/search.h"

using namespace varcause;

namespace {

SearchPlan::Kind read_search(const std::string& name) {
  if (name == "forward") return SearchPlan::Kind::kForward;
  if (name == "backward") return SearchPlan::Kind::kBackward;
  return name == "stepwise" ? SearchPlan::Kind::kStepwise : SearchPlan::Kind::kExhaustive;
}

Rcpp::List write_steps(const std::vector<SearchStep>& steps) {
  const Rcpp::CharacterVector actions{"tested", "entered", "removed", "kept"};
  Rcpp::NumericVector round(steps.size()), series(steps.size()), n_causes(steps.size()),
      statistic(steps.size());
  Rcpp::CharacterVector action(steps.size());
  for (uword i = 0; i < steps.size(); ++i) {
    round[i] = steps[i].round;
    series[i] = steps[i].series + 1;
    n_causes[i] = steps[i].n_causes;
    statistic[i] = steps[i].statistic;
    action[i] = actions[steps[i].action];
  }
  return Rcpp::List::create(Rcpp::Named("round") = round, Rcpp::Named("series") = series,
                            Rcpp::Named("n_causes") = n_causes,
                            Rcpp::Named("statistic") = statistic, Rcpp::Named("action") = action);
}

SearchPlan read_plan(const Rcpp::List& plan) {
  return {read_search(Rcpp::as<std::string>(plan["search"])),
          Rcpp::as<uword>(plan["n_causes"]),
          Rcpp::as<uword>(plan["n_effects"]),
          Rcpp::as<uword>(plan["n_lags"]),
          Rcpp::as<uword>(plan["horizon"]),
          Rcpp::as<bool>(plan["randomize"]),
          Rcpp::as<mat>(plan["lambda"]),
          Rcpp::as<mat>(plan["enter"]),
          Rcpp::as<mat>(plan["remove"]),
          read_covariance(plan["form"])};
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_select_informative(const Rcpp::List& data, const Rcpp::List& plan, double seed) {
  const Selection selection =
      select_informative(read_data(data), read_plan(plan), static_cast<std::uint64_t>(seed), true);
  return Rcpp::List::create(Rcpp::Named("kept") = write_vector(selection.kept),
                            Rcpp::Named("steps") = write_steps(selection.steps),
                            Rcpp::Named("links") = selection.links);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_bootstrap_selection(const Rcpp::List& data, const Rcpp::List& plan,
                                   const Rcpp::List& job) {
  return write_draws(bootstrap_selection(read_data(data), read_plan(plan), read_resampling(job)),
                     {{"kept"}});
}
