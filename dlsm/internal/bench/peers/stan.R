# Stan's NUTS on the node-wise model. Usage: Rscript stan.R JOB.json RESULT.json
files <- commandArgs(TRUE)
job <- jsonlite::fromJSON(files[1])
size <- dim(job$X)
n <- size[2]

y <- aperm(job$Counts, c(2, 3, 1))
upper <- which(upper.tri(y[, , 1]))
pair <- arrayInd(upper, c(n, n))
cell <- as.vector(outer(upper, (seq_len(size[1]) - 1) * n * n, "+"))
positive <- matrix(y[cell] > 0, length(upper))
data <- list(
  N = n, T = size[1], d = size[3], P = length(upper), pair_i = pair[, 1], pair_j = pair[, 2],
  pair_positive = rowSums(positive), n_pos = sum(positive), pos_cell = cell[positive], pos_count = y[cell[positive]],
  n_zero = sum(!positive), zero_cell = cell[!positive], zero_pair = row(positive)[!positive], sum_signs = 0
)
x <- job$X[c(1, seq_len(size[1])), , ]
x[1, , ] <- x[1, , ] / 2
start <- list(alpha = job$Alpha, beta = job$Beta, x = x, u = apply(job$X, 3, function(axis) mean(diff(axis)^2)))

headers <- system.file("include", package = "BH")
if (!dir.exists(file.path(headers, "boost"))) headers <- "/usr/include" # as on Debian
model <- rstan::stan_model("dlsm/testdata/stan/model.stan", boost_lib = headers)
fit <- rstan::sampling(model, data, chains = 1, init = list(start), warmup = 200, iter = 450, seed = 1, refresh = 0)

draws <- as.array(fit)[, 1, ]
series <- apply(job$Cells, 1, function(at) {
  node <- function(i) draws[, sprintf("x[%d,%d,%d]", at[1] + 1, i, seq_len(size[3]))]
  rowSums(draws[, sprintf("alpha[%d]", at[2:3])]) + rowSums(node(at[2]) * node(at[3]))
})
result <- list(Seconds = rstan::get_elapsed_time(fit)[1, "sample"], Draws = t(series))
jsonlite::write_json(result, files[2], auto_unbox = TRUE, digits = NA)
