# docs/ holds the architecture and benchmark pages, so the site is built elsewhere.
destination: .local/site
template:
  bootstrap: 5

reference:
  - title: Start here
    contents: [compare_causality, causal_structure, causality_distribution]
  - title: Shares and influence
    contents:
      - influence_matrix
      - local_causality
      - causality_sensitivity
      - connectedness
      - rolling_causality
      - evolving_granger_test
  - title: Tests
    contents:
      - granger_test
      - granger_network
      - panel_granger_test
      - instantaneous_test
      - haugh_test
      - sims_test
      - varma_test
      - causality_pattern
      - spectral_causality
      - informative_variables
      - exogeneity_test
      - instantaneous_effect_test
  - title: Same-period effects and hidden drivers
    contents: [sparse_network, var_lingam, total_effects, hidden_var, check_hidden_var]
  - title: The VAR
    contents:
      - fit_var
      - varcause-adaptation
      - plot.varcause_fit
      - select_lags
      - lag_exclusion_test
      - check_var
      - integration_order
      - cointegration_rank
      - doubts
      - varcause-fit-methods
      - predict.varcause_fit
      - impulse_response
      - var_model
      - simulate_var
  - title: Input, results and resampling
    contents:
      - read_series
      - as_series
      - varcause-input
      - varcause-results
      - varcause-broom
      - varcause-resampling
      - causal_edges
      - reachability
      - us_macro

articles:
  - title: Guides
    navbar: ~
    contents:
      [varcause, real-data, levels, large-systems, spillovers, files-and-panels, which-method, classification, money-income, informative, lingam, hidden]
