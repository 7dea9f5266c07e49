library(testthat)
library(spherewarp)

options(spherewarp.threads = 2)
test_check("spherewarp")
