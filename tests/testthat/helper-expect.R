expect_refusal <- function(code, pattern) {
  testthat::expect_error(suppressMessages(code), pattern, class = "varcause_error")
}

expect_close <- function(actual, expected, tolerance = 1e-8) {
  testthat::expect_equal(as.vector(actual), as.vector(expected), tolerance = tolerance)
}

doubt_kinds <- function(x) find_doubts(x)$kind

printed <- function(x) gsub("\\s+", " ", paste(utils::capture.output(print(x)), collapse = " "))

# What every result that is not a test must do.
expect_result <- function(result) {
  path <- withr::local_tempfile()
  saveRDS(result, path)
  testthat::expect_identical(readRDS(path), result)
  testthat::expect_type(result$format_version, "integer")
  testthat::expect_gt(nchar(printed(summary(result))), nchar(printed(result)))
  testthat::expect_s3_class(as.data.frame(result), "data.frame")
  table <- as.data.frame(result)
  testthat::expect_identical(tidy(result)[names(table)], table[names(table)])
  figure <- plot(result)
  testthat::expect_type(figure$labels$title, "character")
  withr::local_pdf(NULL)
  testthat::expect_silent(ggplot2::ggplotGrob(figure))
}

# What holds of any summary of one set of draws.
expect_coherent <- function(answer) {
  table <- as.data.frame(answer)
  exogenous <- ifelse(table$role == "exogenous", table$probability, 1 - table$probability)
  testthat::expect_equal(sum(table$share), 1)
  testthat::expect_true(all(table$share <= exogenous + 1e-9))
  testthat::expect_true(all(table$lower <= table$share & table$share <= table$upper))
  testthat::expect_equal(unname(rowSums(answer$omega)), rep(1, nrow(table)))
  linked <- c(unlist(causal_edges(answer)[c("cause", "effect")]), unlist(answer$shared[1:2]))
  testthat::expect_false(any(table$isolated[table$series %in% linked]))
}
