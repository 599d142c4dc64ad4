# Whether the default keeps results that the field knows well, and how far its answers move when the
# sample changes.
source("bench/common.R")
source("bench/classics.R")
options(warn = -1)
sets <- classics()
policy <- na.omit(published("gk2015"))

oil <- influence_matrix(sets$Kilian, order = colnames(sets$Kilian), horizon = 60)$omega
rate_rise <- coef(impulse_response(
  sets[["Stock and Watson"]], order = c("infl", "unemp", "ff"), horizon = 40, n_boot = 0
))[, "ff", ]
policy_steps <- fit_var(policy, adapt = TRUE)$adaptations
prices <- log(published("reliance")[c("spot", "futures")])
volatilities <- connectedness(published("dy2012"), n_boot = 0)
known <- function(result, ...) list(Result = result, Default = paste0(...))
publish("classics-known", list(
  known("Kilian: demand's share of the oil price at 60 months (60%)", round(100 * oil[3, 2]), "%"),
  known(
    "Stock and Watson: unemployment after a rate rise, at its peak and after 40 quarters",
    toString(fixed(c(max(rate_rise["unemp", ]), rate_rise["unemp", 41])))
  ),
  known("The same: inflation at its trough", fixed(min(rate_rise["infl", ]))),
  known(
    "Gertler and Karadi: values of the instrument that are set aside",
    sum(policy_steps$step == "outliers" & grepl("ff4_tc", policy_steps$series))
  ),
  known(
    "Spot and futures: the futures' share (93-98%)", round(100 * default_shares(prices)[2]), "%"
  ),
  known("Diebold and Yilmaz: the index (12.6%)", fixed(100 * volatilities$total, 1), "%"),
  known("The same: its first doubt", doubts(volatilities)$evidence[1])
))

moves <- simulate_runs(length(sets), numbered = TRUE, function(i) {
  whole <- default_shares(sets[[i]])
  vapply(cut_samples(sets[[i]]), function(y) share_moved(default_shares(y), whole), 0)
})
moves <- rbind(moves, colMeans(moves))
publish("classics-cut", data.frame(
  Data = c(names(sets), "**Mean**"), `First 5% cut` = fixed(moves[, "start"]),
  `Last 5% cut` = fixed(moves[, "end"]), check.names = FALSE
))

publish("classics-2020", lapply(c(8, 16), function(n) {
  shares <- simulate_runs(3, numbered = TRUE, function(i) {
    default_shares(fred_md(n, c(2019, 2020, 2023)[i]))
  })
  forecast <- predict(fit_var(fred_md(n, 2020), adapt = TRUE), horizon = 12)
  covered <- holds(forecast$lower, c(window(fred_md(n, 2021), start = 2021)), forecast$upper)
  list(
    Series = n, `Moved, ending 2020` = fixed(share_moved(shares[2, ], shares[1, ])),
    `Moved, ending 2023` = fixed(share_moved(shares[3, ], shares[1, ])),
    `2021 covered` = fixed(mean(covered)),
    `Largest forecast monthly change of the funds rate` = fixed(
      max(abs(forecast$mean[, "FEDFUNDS"]))
    )
  )
}))

systems <- c(
  sets[names(sets) != "Blanchard and Quah"],
  list(`FRED-MD, 8` = fred_md(8, 2019), `FRED-MD, 16` = fred_md(16, 2019))
)
ratios <- simulate_runs(length(systems), numbered = TRUE, function(i) {
  adapted <- forecast_errors(systems[[i]], function(y) fit_var(y, adapt = TRUE))
  geometric_mean(adapted / forecast_errors(systems[[i]], fit_var))
})
publish("classics-forecasts", data.frame(
  Data = c(names(systems), "**Geometric mean**"), Ratio = fixed(c(ratios, geometric_mean(ratios)))
))
