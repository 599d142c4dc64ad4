test_that("heat maps build silently, with and without room for their numbers", {
  withr::local_pdf(NULL)
  for (n in c(12, 13, 30)) {
    model <- var_model(diag(0.5, n), diag(n))
    for (result in list(influence_matrix(model), connectedness(model))) {
      figure <- plot(result)
      expect_silent(ggplot2::ggplotGrob(figure))
      expect_gte(nrow(ggplot2::layer_data(figure)), n * (n - 1))
    }
  }
})
