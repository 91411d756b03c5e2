# The close pairs are found once. Each shuffle then only looks up their lags, and tabulates the short ones.
space_time <- function(scratch) {
  fires <- unmark(clmfires)
  day <- as.integer(marks(clmfires)$date)
  function() {
    pairs <- closepairs(fires, 50.01, twice = FALSE, what = "ijd")
    ring <- findInterval(pairs$d, 5 * (1:10) + 0.01, left.open = TRUE) + 1L
    counts <- function(day) {
      lag <- abs(day[pairs$i] - day[pairs$j])
      near <- which(lag <= 30L)
      band <- pmax(lag[near] - 1L, 0L) %/% 3L
      cells <- matrix(tabulate(ring[near] + 10L * band, 100), 10)
      t(apply(apply(cells, 2, cumsum), 1, cumsum))
    }
    observed <- counts(day)
    expected <- rowMeans(replicate(999, c(counts(sample(day)))))
    c(observed[c(1, 100)], expected[c(1, 100)])
  }
}
