pyramidal_test <- function(scratch) {
  function() suppressWarnings(studpermu.test(pyramidal, Neurons ~ group, nperm = 999))$p.value
}

# Only the curves, with the cheapest sound correction and a short grid of distances. It does no test.
cohort_loop <- function(scratch) {
  cells <- read.csv(file.path(scratch, "cohort.csv"))
  side <- 11 * sqrt(2100)
  images <- lapply(split(cells, cells$image), function(own) {
    ppp(own$x, own$y, c(0, side), c(0, side), marks = factor(own$type), check = FALSE)
  })
  function() {
    curves <- 0
    for (X in images) {
      types <- levels(marks(X))
      for (j in seq_along(types)) for (i in seq_len(j)) {
        Lcross(X, types[i], types[j], r = 0:44, correction = "translate")
        curves <- curves + 1
      }
    }
    curves
  }
}
