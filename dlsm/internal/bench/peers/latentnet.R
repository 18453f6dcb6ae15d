# latentnet on a static network, with its default settings. Usage: Rscript latentnet.R latentnet JOB.json RESULT.json
library(latentnet)
files <- commandArgs(TRUE)[-1]
job <- jsonlite::fromJSON(files[1])
x <- job$X[1, , ]
net <- network::network(job$Counts[1, , ], directed = FALSE, ignore.eval = FALSE, names.eval = "count")

# Only the last call of the compiled sampler is timed: the earlier ones are burn-in.
clock <- new.env()
now <- function() sum(proc.time()[c("user.self", "sys.self")])
trace("ergmm.MCMC.C", where = asNamespace("latentnet"), print = FALSE,
      tracer = quote(clock$began <- now()), exit = quote(clock$ended <- now()))
began <- now()
start <- list(beta = 2 * mean(job$Alpha), sociality = job$Alpha - mean(job$Alpha), Z = x)
draws <- ergmm(net ~ bilinear(d = ncol(x)) + rsociality, response = "count", family = "Poisson",
               user.start = start, tofit = "mcmc", seed = 1)$sample

series <- apply(job$Cells, 1, function(at) {
  drop(draws$beta) + rowSums(draws$sociality[, at[2:3]]) + rowSums(draws$Z[, at[2], ] * draws$Z[, at[3], ])
})
jsonlite::write_json(list(Warmup = clock$began - began, Seconds = clock$ended - clock$began, Draws = t(series)), files[2], auto_unbox = TRUE, digits = NA)
