k_in_cube <- function(scratch) {
  xyz <- matrix(readBin(file.path(scratch, "cube.bin"), "double", 60000), ncol = 3)
  points <- pp3(xyz[, 1], xyz[, 2], xyz[, 3], box3())
  function() K3est(points, rmax = 0.2, nrval = 128, correction = "translation")$trans[c(33, 128)]
}
