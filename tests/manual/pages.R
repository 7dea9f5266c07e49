# Runs the R blocks of each users' page as one script, and then the page's checks, if it has any.
# From the root of the checkout: Rscript tests/manual/pages.R

root <- getwd()
# `make pictures` names a folder, in which it collects the last plot of each page.
gallery <- Sys.getenv("SPHEREWARP_PICTURES", tempdir())

blocks <- function(page) {
  text <- paste(readLines(page, encoding = "UTF-8"), collapse = "\n")
  regmatches(text, gregexpr("(?s)(?<=```r\n).*?(?=\n```)", text, perl = TRUE))[[1]]
}

run_page <- function(name, code) {
  folder <- tempfile()
  dir.create(folder)
  file.symlink(file.path(root, "examples"), folder)
  setwd(folder)
  on.exit(setwd(root))
  picture <- file.path(gallery, paste0("r-", name, ".png"))
  png(picture, width = 1320, height = 1080, res = 156, type = "cairo")
  on.exit(graphics.off(), add = TRUE, after = FALSE)

  variables <- new.env(parent = globalenv())
  capture.output(source(exprs = parse(text = code), local = variables, print.eval = TRUE))
  for (checks in Sys.glob(file.path(root, "tests/manual/checks", paste0(name, ".R")))) {
    source(checks, local = variables)
  }
}

options(warn = 1)
for (page in c("README.md", Sys.glob("docs/*.md"))) {
  code <- blocks(page)
  if (length(code) > 0) {
    cat("The R of", page, "\n")
    run_page(tools::file_path_sans_ext(basename(page)), code)
  }
}
