pick <- function(curve, column, at) approx(curve$r, curve[[column]], at)$y

k_translation <- function(scratch) {
  xy <- read.csv(file.path(scratch, "uniform.csv"))
  X <- ppp(xy$x, xy$y, window = square(1), check = FALSE)
  function() pick(Kest(X, rmax = 0.05, correction = "translate", nlarge = Inf), "trans", c(0.0125, 0.025))
}

k_inhomogeneous <- function(scratch) {
  function() {
    sigma <- bw.CvL(bei)
    Kinhom(bei, sigma = sigma, correction = "translate", nlarge = Inf)
    as.numeric(sigma)
  }
}

pair_correlation <- function(scratch) {
  function() pick(pcfinhom(bei, sigma = 50, correction = "translate", renormalise = FALSE, divisor = "r", zerocor = "none"), "trans", c(15.625, 62.5))
}

csr_envelope <- function(scratch) {
  X <- split(lansing)$hickory
  function() pick(envelope(X, Kest, correction = "translate", nsim = 999, fix.n = TRUE, use.theory = FALSE, verbose = FALSE), "mmean", c(0.0625, 0.125))
}

all_types <- function(scratch) {
  function() pick(alltypes(lansing, "L", correction = "translate")["hickory", "maple"], "trans", 0.05)
}

start_up <- function(scratch) {
  code <- 'suppressMessages(library(spatstat.explore)); cat(tail(Kest(runifpoint(1000), correction = "translate")$trans, 1))'
  function() as.numeric(system2(file.path(R.home("bin"), "Rscript"), c("-e", shQuote(code)), stdout = TRUE))
}
