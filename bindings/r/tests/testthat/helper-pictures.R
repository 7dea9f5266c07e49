# What a picture sent to its device: for each step, the name of a routine and then its arguments.
drawing <- function(..., coastlines = FALSE, then = NULL) {
  withr::local_pdf(NULL)
  dev.control("enable")
  testthat::expect_silent(plot(..., coastlines = coastlines))
  force(then)
  lapply(recordPlot()[[1]], function(step) c(step[[2]][[1]]$name, as.list(step[[2]])[-1]))
}

steps_of <- function(drawing, routine) Filter(function(step) step[[1]] == routine, drawing)

texts <- function(drawing) {
  unlist(lapply(steps_of(drawing, "C_text"), function(step) as.character(step[[3]])))
}

# The points, for the type "p", or the lines of one colour, as complex numbers.
marks <- function(drawing, type, col) {
  own <- function(step) step[[3]] == type && identical(unique(step[[6]]), col)
  steps <- Filter(own, steps_of(drawing, "C_plotXY"))
  lapply(steps, function(step) complex(real = step[[2]]$x, imaginary = step[[2]]$y))
}

# The arrows of the most numerous layer, and then that of the key, each from its tail to its tip.
arrows_in <- function(drawing) {
  shafts <- which(vapply(drawing, `[[`, "", 1) == "C_segments")
  layers <- lapply(shafts, function(index) {
    tail <- complex(real = drawing[[index]][[2]], imaginary = drawing[[index]][[3]])
    heads <- drawing[[index + 1]]
    tips <- seq(1, length(heads[[2]]), 5)
    data.frame(tail, tip = complex(real = heads[[2]][tips], imaginary = heads[[3]][tips]))
  })
  list(field = layers[[1]], key = layers[[length(layers)]])
}

# The ends of the band of the key that has the colour which the picture has at a place on the page.
band_at <- function(drawing, page, breaks) {
  image <- steps_of(drawing, "C_raster")[[1]]
  box <- unlist(image[3:6])
  pixels <- as.matrix(image[[2]])
  row <- ceiling(nrow(pixels) * (box[4] - Im(page)) / (box[4] - box[2]))
  column <- ceiling(ncol(pixels) * (Re(page) - box[1]) / (box[3] - box[1]))
  key <- steps_of(drawing, "C_rect")[[1]]$col
  stopifnot(length(key) == length(breaks) - 1)
  breaks[match(pixels[row, column], key) + 0:1]
}

# The orthographic projection about a place on the equator, by the textbook.
orthographic <- function(lon, lat, middle = 0) {
  complex(real = cospi(lat / 180) * sinpi((lon - middle) / 180), imaginary = sinpi(lat / 180))
}
