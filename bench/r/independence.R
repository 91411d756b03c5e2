screen <- function(scratch) {
  types <- split(lansing)
  function() {
    combn(names(types), 2, function(pair) {
      X <- superimpose(a = types[[pair[1]]], b = types[[pair[2]]], check = FALSE)
      shifted <- envelope(X, Kcross, i = "a", j = "b", correction = "translate", nsim = 999, verbose = FALSE,
                          simulate = expression(rshift(X, which = "b")))
      # Ohser's estimator and the translation correction differ only in how they treat the edge.
      approx(shifted$r, shifted$obs, 0.0505)$y / (pi * 0.0505^2)
    })
  }
}
