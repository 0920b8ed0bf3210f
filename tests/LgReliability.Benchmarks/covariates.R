#!/usr/bin/env Rscript
# Rscript covariates.R FILE COVARIATES: times survreg.fit on rows of doubles (time, event, then each x), and prints the seconds and ln L.
suppressMessages(library(survival))
args <- commandArgs(TRUE)
rows <- matrix(readBin(args[1], "double", file.size(args[1]) / 8), ncol = as.integer(args[2]) + 2, byrow = TRUE)
x <- cbind(1, rows[, -(1:2)])
y <- cbind(log(rows[, 1]), rows[, 2])
took <- system.time(fit <- survreg.fit(x, y, NULL, NULL, NULL, survreg.control(), survreg.distributions$extreme, 0, 1, 0, NULL))
cat(sprintf("%.3f %.6f", took[["elapsed"]], fit$loglik[2] - sum(y[, 1] * y[, 2])))
