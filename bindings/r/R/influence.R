# A diagnostic for every row of the pairs, even those that were omitted.
row_diagnostic <- function(model, name) {
  pairs <- pairs_of(model)
  key <- codes$diagnostic[[name]]
  values <- c_model_diagnostic(model$handle, data_handle(pairs), key, nrow(pairs$x$values))
  write_vector(values, pairs$y)
}

#' Leverage, influence and outliers
#'
#' Parametric, harmonic and automatic models have these. Rows are those of
#' [residuals()][residuals.spherewarp], whose type `"loo"` gives leave-one-out residuals.
#' `plot(model, "diagnostics")` draws them all.
#'
#' @param model A model.
#' @param alpha Rows are listed if their adjusted p-value is at most this. Give 1 to list them all.
#' @param ... Not used.
#' @return `hatvalues()` gives the trace of each row's 2 x 2 block of the hat matrix. They are from
#'   0 to 2, and sum to the degrees of freedom. `cooks.distance()` gives how far the fit moves
#'   without each row. Both are 0 for a row that a resistant fit doubted.
#'
#'   `outlier_test()` gives a data frame, with the most surprising row first: its number `row` in
#'   the data, the chance `p_value` of so long a leave-one-out residual, that chance `adjusted` for
#'   the number of rows by Holm's method, and whether the fit `doubted` it. Doubted rows are always
#'   listed.
#' @examples
#' planted <- winds[1:100, ]
#' planted$u[7] <- -999
#' fit <- suppressWarnings(spherewarp_harmonic(planted, degree = 2, duration = 600))
#' sum(hatvalues(fit))
#' which.max(cooks.distance(fit))
#' outlier_test(fit)
#' @importFrom stats cooks.distance hatvalues
#' @export
hatvalues.spherewarp <- function(model, ...) {
  refuse_dots(...)
  reported_rows(row_diagnostic(model, "leverage"), model$pairs)
}

#' @rdname hatvalues.spherewarp
#' @export
cooks.distance.spherewarp <- function(model, ...) {
  refuse_dots(...)
  reported_rows(row_diagnostic(model, "cook_distance"), model$pairs)
}

#' @rdname hatvalues.spherewarp
#' @export
outlier_test <- function(model, alpha = 0.05) {
  model_handle(model)
  chances <- row_diagnostic(model, "p_value")
  table <- data.frame(
    row = original_rows(model$pairs, seq_along(chances)), p_value = chances,
    adjusted = stats::p.adjust(chances, "holm"), doubted = is_doubted(model)
  )
  listed <- which(table$adjusted <= as_number(alpha, "alpha") | table$doubted)
  table[listed[order(chances[listed])], ]
}

# For every row of the pairs, whether a resistant fit left it out.
is_doubted <- function(model) {
  rows <- if_available(c_model_array(model$handle, codes$array[["doubted_rows"]]))
  seq_len(nrow(model$pairs$x$values)) %in% rows
}
