y <- ts(shocked_series(normal_shocks(120)), start = 1990, frequency = 4)
fit <- fit_var(y, p = 1)

test_that("a forecast given some values is the conditional normal law", {
  a <- fit$A[, , 1]
  joint <- rbind(
    cbind(fit$sigma, fit$sigma %*% t(a)),
    cbind(a %*% fit$sigma, a %*% fit$sigma %*% t(a) + fit$sigma)
  )
  free <- c(t(predict(fit, 2)$mean))
  given <- c(3, 4)
  gain <- joint[, given] %*% solve(joint[given, given])
  found <- predict(fit, given = list(a = c(NA, 2), c = -1))
  expect_close(t(found$mean), free + gain %*% (c(-1, 2) - free[given]))
  expect_close(t(found$se^2), diag(joint - gain %*% joint[given, ]))
  expect_match(printed(found), "Given the paths of a and c")
  expect_result(found)
})

test_that("a path that was expected changes no forecast, and any container serves", {
  free <- predict(fit, n = 6)
  path <- free$mean[1:3, "b", drop = FALSE]
  expected <- predict(fit, 6, path)
  expect_equal(expected$mean, free$mean)
  expect_true(all(expected$se <= free$se))
  for (given in list(as.data.frame(path), ts(path, start = 2020, frequency = 4))) {
    expect_equal(predict(fit, 6, given = given)$se, expected$se)
  }
  quarterly <- function(start) ts(c(1, 2), start = start, frequency = 4)
  later <- predict(fit, given = list(b = c(NA, NA, 1, 2)))$mean
  expect_equal(predict(fit, given = list(b = quarterly(2020.5)))$mean, later)
  expect_equal(predict(fit, given = data.frame(date = c("2020Q3", "2020Q4"), b = 1:2))$mean, later)
  expect_refusal(predict(fit, given = list(b = quarterly(2019))), "starts in 2020Q1")
  expect_refusal(predict(fit, given = list(b = ts(1:2, start = 2020, frequency = 12))), "not those")
  expect_refusal(predict(fit, given = list(b = diag(2))), "under their series' names")
  expect_refusal(predict(fit, 2, given = path), "3 periods, but `horizon` is 2")
  expect_refusal(predict(fit, given = list(d = 1)), "\"d\", which the data do not have")
  expect_refusal(predict(fit, given = 1:3), "under their series' names")
})
