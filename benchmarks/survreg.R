# Usage: Rscript survreg.R FILE SAMPLES SIZE
# FILE holds doubles: the ages, sample by sample, and then the failure flags.
# Prints the CPU seconds taken, and then each sample's shape and scale.
library(survival)

args <- commandArgs(trailingOnly = TRUE)
samples <- as.integer(args[2])
size <- as.integer(args[3])
values <- array(readBin(args[1], "double", 2 * samples * size), c(size, samples, 2))

fit <- function(i) {
  time <- values[, i, 1]
  failed <- values[, i, 2]
  found <- survreg(Surv(time, failed) ~ 1, dist = "weibull")
  c(1 / found$scale, exp(coef(found)[[1]]))
}

# Every call is a new process, so each warms up for itself.
invisible(lapply(seq_len(min(samples, 20)), fit))
spent <- system.time(answers <- vapply(seq_len(samples), fit, numeric(2)))
cat(sprintf("%.17g", c(spent[["user.self"]] + spent[["sys.self"]], answers)), sep = "\n")
