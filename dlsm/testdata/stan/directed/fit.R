# Simulates edges.csv and pairs.csv, and writes Stan's posterior.csv.

set.seed(1)
N <- 9; periods <- 4; d <- 2
cells <- subset(expand.grid(target = 1:N, source = 1:N, time = 1:periods), source != target)[3:1]
from <- cells$source; to <- cells$target
walk <- function() Reduce(`+`, replicate(periods, matrix(rnorm(N * d, sd = 0.2), N), FALSE), matrix(rnorm(N * d, sd = 0.7), N), accumulate = TRUE)
u <- walk(); v <- walk()
products <- mapply(function(t, i, j) sum(u[[t + 1]][i, ] * v[[t + 1]][j, ]), cells$time, from, to)
distance <- round(30 + 5 * rnorm(N)[from] + 8 * matrix(rnorm(N * N), N)[cbind(from, to)] + 4 * rnorm(nrow(cells)), 1)
mean <- exp(rnorm(N, 1.8, 0.3)[from] + rnorm(N, 1.8, 0.3)[to] + products - 0.04 * distance)
y <- rpois(nrow(cells), mean) * (rnorm(N, 0.4, 0.2)[from] + rnorm(N, 0.4, 0.2)[to] + rnorm(nrow(cells)) > 0)
write.csv(cbind(cells, count = y), "edges.csv", row.names = FALSE, quote = FALSE)
write.csv(cbind(cells, distance), "pairs.csv", row.names = FALSE, quote = FALSE)

design <- cbind(diag(N)[from, ], diag(N)[to, ])
shares <- drop(MASS::ginv(design) %*% distance) # of the solutions, that with one sum on both sides
rest <- distance - drop(design %*% shares)
spread <- sqrt(mean(rest^2))
data <- list(N = N, T = periods, d = d, M = length(y), from = from, to = to, time = cells$time, y = y, z = rest / spread)
headers <- system.file("include", package = "BH")
if (!dir.exists(file.path(headers, "boost"))) headers <- "/usr/include" # as on Debian
fit <- rstan::stan("model.stan", data = data, boost_lib = headers, chains = 4, warmup = 1000, iter = 3000, seed = 1, refresh = 500)
print(rstan::get_num_divergent(fit))

draws <- function(...) do.call(cbind, lapply(c(...), function(name) as.matrix(fit, pars = name)))
level <- function(m) m - outer(rowMeans(m[, 1:N]) - rowMeans(m[, -(1:N)]), rep(c(0.5, -0.5), each = N))
summarise <- function(quantity, m, i = NA, j = NA, t = NA) {
  by_chain <- function(measure) apply(m, 2, function(x) measure(matrix(x, ncol = 4)))
  data.frame(quantity, i, j, t, signif(data.frame(mean = colMeans(m), sd = apply(m, 2, sd), ess_bulk = by_chain(rstan::ess_bulk), rhat = by_chain(rstan::Rhat)), 6))
}
coefficient <- draws("gamma") / spread
beta <- draws("beta_from", "beta_to")
zero <- y == 0
counted <- pnorm(beta[, from[zero]] + beta[, N + to[zero]])
write.csv(rbind(
  summarise("alpha", level(draws("a", "b") - coefficient %*% shares), 1:(2 * N)),
  summarise("beta", level(beta), 1:(2 * N)),
  summarise("coefficient", coefficient, 1),
  summarise("loglambda", draws("loglambda"), from, N + to, cells$time),
  summarise("p_structural_zero", (1 - counted) / (1 - counted + counted * exp(-exp(draws("loglambda")[, zero]))), from[zero], N + to[zero], cells$time[zero]),
  summarise("sum_u", cbind(rowSums(draws("upsilon"))))
), "posterior.csv", row.names = FALSE, quote = FALSE, na = "")
