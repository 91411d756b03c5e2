log_linear <- function(scratch) {
  function() {
    fit <- ppm(bei ~ elev + grad, data = bei.extra)
    c(coef(fit), sqrt(diag(vcov(fit))))
  }
}

thomas <- function(scratch) {
  function() {
    fit <- kppm(bei ~ elev + grad, "Thomas", data = bei.extra)
    c(fit$clustpar, sqrt(diag(vcov(fit))))
  }
}
