# The covariate test as an R user would write it: fit once, then shift the image and sum, 999 times.
# With `exact`, the overlap is the intersection of the windows, as in the paper. Without, it is read
# off the pixels, which spares R all polygon geometry.
shift_test <- function(X, covariate, nuisance, radius, torus = FALSE, exact = TRUE) {
  W <- Window(X)
  n <- npoints(X)
  rho <- rhohat(X, nuisance, bw = sd(nuisance[X]) * n^(-1 / 5))
  area <- pixellate(W, xy = covariate)
  everywhere <- as.mask(Frame(covariate), xy = covariate)
  expected <- as.im(predict(rho), W = everywhere)
  expected[is.na(expected$v)] <- n / area(W)
  expected <- expected * area
  centred <- covariate - sum(covariate * area) / sum(area)
  angle <- runif(999, 0, 2 * pi)
  reach <- radius * sqrt(runif(999))
  dx <- c(0, round(reach * cos(angle) / covariate$xstep))
  dy <- c(0, round(reach * sin(angle) / covariate$ystep))
  value <- count <- numeric(1000)
  if (torus) {
    wrap <- function(cells, by) (seq_len(cells) - 1 - by) %% cells + 1
    for (i in 1:1000) {
      moved <- im(centred$v[wrap(nrow(centred), dy[i]), wrap(ncol(centred), dx[i])], centred$xcol, centred$yrow)
      value[i] <- sum(moved[X]) - sum(eval.im(moved * expected))
      count[i] <- n
    }
  } else {
    centred[area$v == 0] <- NA
    for (i in 1:1000) {
      by <- c(dx[i] * covariate$xstep, dy[i] * covariate$ystep)
      moved <- shift(centred, by)
      product <- expected * as.im(moved, W = everywhere)
      if (exact) {
        overlap <- intersect.owin(W, shift(W, by))
        at_points <- moved[X[overlap], drop = FALSE]
        product <- product[overlap, drop = FALSE]
      } else {
        at_points <- moved[X, drop = FALSE]
      }
      value[i] <- sum(at_points, na.rm = TRUE) - sum(product, na.rm = TRUE)
      count[i] <- sum(!is.na(at_points))
    }
  }
  score <- (value - mean(value)) / sqrt(count)
  # The statistic goes out as a share of its spread over the shifts, the scale on which it matters.
  c(value[1] / sd(value), min(1, 2 * min(mean(score <= score[1]), mean(score >= score[1]))))
}

bci_torus <- function(scratch) {
  function() shift_test(bei, bei.extra$grad, bei.extra$elev, 250, torus = TRUE)
}

bci_variance <- function(scratch) {
  function() shift_test(bei, bei.extra$grad, bei.extra$elev, 250)
}

clm_variance <- function(scratch, exact = TRUE) {
  fires <- unmark(clmfires[format(marks(clmfires)$date, "%Y") == "2007"])
  rasters <- clmfires.extra$clmcov200
  function() shift_test(fires, rasters$slope, rasters$elevation, 183.3, exact = exact)
}

clm_pixels <- function(scratch) clm_variance(scratch, exact = FALSE)
