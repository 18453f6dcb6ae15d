"""NUTS on the node-wise model, compiled by JAX. Usage: nuts.py numpyro|nutpie JOB.json RESULT.json"""
import json
import os
import sys
import time

if hasattr(os, "sched_setaffinity"):
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})

import jax
import jax.numpy as jnp
import numpy as np
from jax.flatten_util import ravel_pytree
from jax.scipy.special import gammaln, log_ndtr

jax.config.update("jax_enable_x64", True)
WARMUP, DRAWS = 1000, 500
with open(sys.argv[2]) as file:
    job = {name: np.array(value) for name, value in json.load(file).items()}
T, N, d = job["X"].shape
negbin = job["Dispersion"] > 0
first, second = np.triu_indices(N, 1)
counts = job["Counts"][:, first, second]
positive, zero = np.nonzero(counts), np.nonzero(counts == 0)
values, tally = np.unique(counts[positive], return_counts=True)


# Dense counts pin the positions down, and sparse ones do not: each gets the form that suits it.
def paths(p):
    if not negbin:
        return p["x"]
    return jnp.concatenate([p["x"][:1], p["x"][1:] * jnp.exp(p["log_u"] / 2)]).cumsum(0)


def log_density(p):
    x, alpha, log_u = paths(p), p["alpha"], p["log_u"]
    prior = -((alpha**2).sum() + (p["beta"] ** 2).sum()) / 10 - (2 * log_u + 0.1 * jnp.exp(-log_u)).sum()
    prior -= ((x[0] ** 2).sum() + (jnp.diff(x, axis=0) ** 2 * jnp.exp(-log_u)).sum()) / 2
    eta = alpha[first] + alpha[second] + (x[1:] @ x[1:].transpose(0, 2, 1)).reshape(T, -1)[:, first * N + second]
    if negbin:
        r = jnp.exp(p["log_r"])
        prior += tally @ (gammaln(values + r) - gammaln(r) - values * p["log_r"]) - (p["log_r"] - np.log(10)) ** 2 / 8
        cells = counts * eta - (counts + r) * jnp.log1p(jnp.exp(eta) / r)
    else:
        prior -= T * N * log_u.sum() / 2
        cells = counts * eta - jnp.exp(eta)
    utility = p["beta"][first] + p["beta"][second]
    counted, structural = log_ndtr(utility), log_ndtr(-utility)
    if len(zero[0]) < counts.size / 4:
        return prior + ((counts > 0) * (cells + counted)).sum() + jnp.logaddexp(structural[zero[1]], counted[zero[1]] + cells[zero]).sum()
    return prior + jnp.where(counts > 0, cells + counted, jnp.log(jnp.exp(structural) + jnp.exp(counted + cells * (counts == 0)))).sum()


steps = np.diff(job["X"], axis=0)
start = {"alpha": job["Alpha"], "beta": job["Beta"], "log_u": np.log(steps.var((0, 1))), "x": np.concatenate([job["X"][:1], job["X"]])}
if negbin:
    start["log_r"] = np.log(job["Dispersion"])
    start["x"][1:] = np.diff(start["x"], axis=0) / steps.std((0, 1))
flat, unravel = ravel_pytree(start)


def numpyro():
    from numpyro.infer import MCMC, NUTS

    mcmc = MCMC(NUTS(potential_fn=lambda v: -log_density(unravel(v))), num_warmup=WARMUP, num_samples=DRAWS, progress_bar=False)
    mcmc.warmup(jax.random.PRNGKey(1), init_params=flat)
    jax.block_until_ready(mcmc.post_warmup_state)
    warm = clock()
    mcmc.run(jax.random.PRNGKey(2))
    draws = np.asarray(mcmc.get_samples())
    return draws, warm, clock() - warm


def nutpie():
    import nutpie
    from nutpie.compiled_pyfunc import from_pyfunc

    both = jax.jit(jax.value_and_grad(lambda v: log_density(unravel(v))))

    def evaluate(v):
        value, gradient = both(v)
        return float(value), np.asarray(gradient)

    model = from_pyfunc(len(flat), lambda: evaluate, lambda *_: lambda v: {"v": v.copy()}, [np.dtype(float)], [flat.shape], ["v"],
                        make_initial_point_fn=lambda _: np.asarray(flat))
    trace = nutpie.sample(model, tune=WARMUP, draws=DRAWS, chains=1, seed=1, progress_bar=False)
    warm, kept = (float(stats["n_steps"].sum()) for stats in (trace.warmup_sample_stats, trace.sample_stats))
    each = clock() / (warm + kept)
    return trace.posterior["v"].values[0], warm * each, kept * each


compiling = []  # which is not charged
jax.monitoring.register_event_duration_secs_listener(lambda name, secs, **_: compiling.append(secs * ("compile" in name)))
began = time.process_time()


def clock():
    return time.process_time() - began - sum(compiling)


draws, warmup, seconds = {"numpyro": numpyro, "nutpie": nutpie}[sys.argv[1]]()
draws = jax.vmap(unravel)(draws)
alpha, x = np.asarray(draws["alpha"]), np.asarray(jax.vmap(paths)(draws))
series = [alpha[:, i - 1] + alpha[:, j - 1] + (x[:, t, i - 1] * x[:, t, j - 1]).sum(1) for t, i, j in job["Cells"]]
with open(sys.argv[3], "w") as file:
    json.dump({"Warmup": warmup, "Seconds": seconds, "Draws": np.array(series).tolist()}, file)
