# Prints expected.csv: WAIC by the loo package, from log-likelihoods worked out here.
# Its arguments are what WriteDraws writes for the saved runs run-format-2/feature and node.

counts <- read.csv("../run-format-2/node/edges.csv")

log_lik <- function(file) {
  draws <- read.csv(file, check.names = FALSE)
  at <- function(name, ...) draws[[sprintf("%s[%s]", name, paste(..., sep = ","))]]
  mapply(function(t, i, j, y) {
    lambda <- exp(at("alpha", i) + at("alpha", j) + at("x", i, t, 1) * at("x", j, t, 1) + at("x", i, t, 2) * at("x", j, t, 2))
    counted <- pnorm(at("beta", i) + at("beta", j))
    density <- if (is.null(draws$dispersion)) dpois(y, lambda) else dnbinom(y, size = draws$dispersion, mu = lambda)
    log(counted * density + (1 - counted) * (y == 0))
  }, counts$time, counts$source, counts$target, counts$count)
}

fits <- lapply(commandArgs(TRUE), function(file) suppressWarnings(loo::waic(log_lik(file))))
comparison <- loo::loo_compare(fits)
sign <- if (rownames(comparison)[1] == "model1") -1 else 1
rows <- rbind(fits[[1]]$estimates[1, ], fits[[2]]$estimates[1, ], comparison[2, 1:2] * c(sign, 1))
write.csv(data.frame(fit = c("feature", "node", "difference"), elpd = rows[, 1], se = rows[, 2]), row.names = FALSE, quote = FALSE)
