read_cells <- function(scratch) {
  function() {
    cells <- read.csv(file.path(scratch, "cells-1000000.csv"))
    c(nrow(cells), mean(cells$x_centroid), mean(cells$y_centroid))
  }
}
