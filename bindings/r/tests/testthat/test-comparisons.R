test_that("anova tests nested models in any order, by chi-square or by F", {
  rigid <- plate()
  glided <- plate(degree = 1, fit = spherewarp_harmonic)
  table <- anova(glided, rigid)
  expect_identical(rownames(table), c("rigid", "glided"))
  gain <- rigid$chi_square - glided$chi_square
  expect_equal(table$`Pr(>Chisq)`, c(NA, pchisq(gain, 3, lower.tail = FALSE)), tolerance = 1e-5)
  rescaled <- anova(rigid, glided, variance = "rescaled")
  expect_ratio(rescaled$F[2], gain / 3 / glided$reduced_chi_square)
  expect_output(print(table), "glided: Harmonic model of degree 1")
})

test_that("models that are not nested, or not of the same data, are refused", {
  expect_refused(anova(plate(kind = "mobius"), plate(kind = "projective")), "nested")
  expect_refused(anova(plate(), plate(kind = "mobius", subset = -1)), "their predictors differ")
  expect_refused(cross_validate(plate(), plate(sigma = 1)), "their stated errors differ")
  expect_refused(anova(plate(), test = "F"), "`test` must be a fitted model")
  expect_refused(rigidity_test(plate(kind = "mobius")), "must be a rotation")
})

test_that("the test of rigidity passes a plate, and finds a belt across it", {
  expect_gt(rigidity_test(plate())$p.value, 0.05)
  strained <- transform(network, u = u + 2 * pnorm(lon, 135, 3))
  test <- rigidity_test(plate(strained))
  expect_lt(test$p.value, 1e-4)
  expect_identical(anova(plate(strained))$`Pr(>Chisq)`[2], test$p.value)
  expect_lt(anova(plate(strained), plate(strained, fit = spherewarp))$`Pr(>Chisq)`[2], 1e-4)
  expect_named(rigidity_test(plate(sigma = NULL))$statistic, "F")
})

test_that("cross-validation gives the losses of fits without each fold", {
  folds <- rep(c("a", "b", "c", NA), 10)
  kinds <- estimators[c("rotation", "penalized", "local_linear")]
  by_hand <- sapply(kinds, function(fit) {
    losses <- rep(NA, 40)
    for (out in split(1:40, folds)) {
      predicted <- predict(fit(ordinary$x[-out, ], ordinary$y[-out, ]), ordinary$x[out, ])
      losses[out] <- rowSums((ordinary$y[out, ] - predicted)^2)
    }
    losses
  })
  models <- lapply(kinds, function(fit) fit(ordinary$x, ordinary$y))
  table <- cross_validate(models, folds = folds, baseline = "rotation")
  expect_equal(attr(table, "losses"), by_hand, tolerance = 1e-6)
  gaps <- na.omit(by_hand - by_hand[, 1])
  expect_equal(table$difference, unname(colMeans(gaps)), tolerance = 1e-6)
  expect_equal(table$difference_se, unname(apply(gaps, 2, sd)) / sqrt(30), tolerance = 1e-6)
  expect_refused(cross_validate(models, baseline = 4), "`baseline` must be one of")
})

test_that("random folds are the same for every model, and losses are in the data's units", {
  model <- plate(sigma = NULL)
  table <- withr::with_seed(1, cross_validate(one = model, other = model))
  expect_identical(table$difference_se, c(0, 0))
  expect_ratio(table$loss, 2 * sigma(model)^2, 0.15)
  expect_identical(withr::with_seed(1, cross_validate(model))$loss, table$loss[1])
})

test_that("tidy, glance and augment agree with the other generics", {
  skip_if_not_installed("generics")
  gappy <- transform(network, u = replace(u, 2:3, c(NA, -999)), site = paste0("S", 1:60))
  model <- plate(gappy, subset = -1, resistant = TRUE)
  terms <- generics::tidy(model, conf.int = TRUE)
  expect_identical(terms$term, rownames(vcov(model)))
  expect_identical(terms$conf.high, unname(confint(model)[, 2]))
  expect_identical(generics::tidy(euler_pole(model))$estimate, euler_pole(model)$rate)
  rows <- generics::augment(model, gappy, se_fit = TRUE)
  expect_identical(rows$site[rows$.doubted], "S3")
  expect_equal(rows$.fitted_u + rows$.resid_u, gappy$u[-(1:2)])
  expect_identical(rows$.hat, unname(hatvalues(model)))
  elsewhere <- generics::augment(model, newdata = at(0, 0))
  expect_named(elsewhere, c("lon", "lat", ".fitted_u", ".fitted_v"))
  expect_refused(generics::augment(model, gappy[-1, ]), "the 60 rows")
  smoother <- estimators$local_linear(ordinary$x, ordinary$y)
  expect_identical(generics::augment(smoother)$to_z, ordinary$y[, 3])
  both <- rbind(generics::glance(model), generics::glance(smoother))
  expect_identical(both$nobs, c(57L, 40L))
  expect_identical(both$AIC, c(AIC(model), NA))
})
