# docs/ holds the architecture and benchmark pages, so the site is built elsewhere.
destination: .local/site
template:
  bootstrap: 5

reference:
  - title: Where do I start?
    contents:
      - varcause-package
      - varcause
      - causal_structure
      - causality_distribution
      - compare_causality
      - doubts
  - title: How much does each series drive the others?
    contents:
      - influence_matrix
      - as_influence
      - local_causality
      - causality_sensitivity
      - connectedness
      - impulse_response
  - title: What did each shock do?
    contents:
      - identify_shocks
      - variance_decomposition
      - historical_decomposition
  - title: What ties the levels together?
    contents:
      - long_run_relations
      - price_discovery
  - title: Does one series, or group, help to forecast another?
    contents:
      - granger_test
      - granger_network
      - panel_granger_test
      - varma_test
      - exogeneity_test
      - informative_variables
  - title: How are two series related?
    contents:
      - causality_pattern
      - haugh_test
      - sims_test
      - spectral_causality
  - title: What happens within a period?
    contents:
      - sparse_network
      - var_lingam
      - total_effects
      - instantaneous_test
      - instantaneous_effect_test
  - title: What if a driver is missing?
    contents:
      - hidden_var
      - check_hidden_var
  - title: Has it changed over time?
    contents:
      - rolling_causality
      - evolving_granger_test
  - title: Which model fits my data?
    contents:
      - fit_var
      - update.varcause_fit
      - varcause-adaptation
      - varcause-curves
      - select_lags
      - lag_exclusion_test
      - integration_order
      - cointegration_rank
      - check_var
  - title: How do I get data in?
    contents:
      - read_series
      - as_series
      - varcause-input
      - varcause-latent
      - var_model
      - simulate_var
      - us_macro
  - title: What can I do with a result?
    contents:
      - causal_edges
      - reachability
      - varcause-results
      - varcause-broom
      - varcause-fit-methods
      - varcause-resampling
      - plot.varcause_fit
      - predict.varcause_fit

articles:
  - title: Guides
    navbar: ~
    contents:
      [varcause, real-data, gaps, curves, shocks, levels, large-systems, spillovers, files-and-panels, which-method, granger, non-gaussian]
