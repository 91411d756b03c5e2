thomas_slope <- function(scratch) {
  function() {
    fit <- kppm(bei ~ elev + grad, "Thomas", data = bei.extra)
    c(coef(fit)[["grad"]], 2 * qnorm(0.975) * sqrt(vcov(fit)["grad", "grad"]))
  }
}
