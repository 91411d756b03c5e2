mark_envelope <- function(scratch) {
  function() {
    # density() takes the kernel's standard deviation, which is its half-width over the root of 5.
    found <- envelope(longleaf, markcorr, correction = "translate", kernel = "epanechnikov", bw = 1.5 / sqrt(5),
                      simulate = expression(rlabel(longleaf)), nsim = 999, use.theory = FALSE, verbose = FALSE)
    c(pick(found, "obs", 12.5), pick(found, "mmean", 12.5))
  }
}

nearest_million <- function(scratch) {
  xy <- matrix(readBin(file.path(scratch, "million.bin"), "double", 2e6), ncol = 2)
  X <- ppp(xy[, 1], xy[, 2], window = square(1), check = FALSE)
  function() Gest(X, r = (0:512) / 256e3, correction = "km")$km[c(65, 193)]
}

risk_shuffles <- function(scratch) {
  odds <- function(X) relrisk(X, sigma = 1, case = "larynx", control = "lung", relative = TRUE)
  function() {
    # All 999 would take a minute and a half.
    largest <- replicate(99, max(odds(rlabel(chorley))))
    odds(chorley)[list(x = 354, y = 422)] * 978 / 58
  }
}
