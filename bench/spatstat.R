# The R side of the benchmark: `Rscript spatstat.R <row> <scratch folder>` times one row, and prints
# its answer, its first and warm times in milliseconds, and its peak memory, as JSON.
suppressMessages(library(spatstat))
arguments <- commandArgs(trailingOnly = TRUE)
here <- dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE)))
for (file in list.files(file.path(here, "r"), full.names = TRUE)) source(file)

run <- get(arguments[1])(arguments[2])
timed <- function() {
  start <- Sys.time()
  answer <- run()
  list(answer = answer, ms = 1000 * as.numeric(Sys.time() - start, units = "secs"))
}
set.seed(1)
first <- timed()
# A row that takes many seconds is as warm the first time as it will ever be.
warm <- if (first$ms > 8000) first$ms else median(replicate(if (first$ms > 1500) 1 else 5, timed()$ms))
status <- if (file.exists("/proc/self/status")) readLines("/proc/self/status") else "VmHWM: 0"
peak <- as.numeric(gsub("\\D", "", grep("VmHWM", status, value = TRUE))) / 1024
cat(sprintf('{"answer":[%s],"first":%f,"warm":%f,"megabytes":%f}\n',
            paste(sprintf("%.12g", first$answer), collapse = ","), first$ms, warm, peak))
