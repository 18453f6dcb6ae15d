"""NumPyro's NUTS on the node-wise model. Usage: nuts.py JOB.json RESULT.json"""
import json
import os
import sys
import time

if hasattr(os, "sched_setaffinity"):
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})

import jax
import jax.numpy as jnp
import numpy as np
import numpyro
import numpyro.distributions as dist
from jax.scipy.special import log_ndtr
from numpyro.infer import MCMC, NUTS, init_to_value

numpyro.enable_x64()
with open(sys.argv[1]) as file:
    job = {name: np.array(value) for name, value in json.load(file).items()}
T, N, d = job["X"].shape
first, second = np.triu_indices(N, 1)
positive = np.triu(job["Counts"], 1) > 0
times_positive = positive.sum(0)[first, second]
zero_time, zero_pair = np.nonzero(job["Counts"][:, first, second] == 0)


def model():
    alpha = numpyro.sample("alpha", dist.Normal(0, 5**0.5).expand([N]))
    beta = numpyro.sample("beta", dist.Normal(0, 5**0.5).expand([N]))
    u = numpyro.sample("u", dist.InverseGamma(2, 0.1).expand([d]))
    # The counts pin the positions down, so the centred form mixes better.
    x = numpyro.sample("x", dist.ImproperUniform(dist.constraints.real, (), (T + 1, N, d)))
    numpyro.factor("walk", -0.5 * (x[0] ** 2).sum() + dist.Normal(x[:-1], u**0.5).log_prob(x[1:]).sum())

    eta = alpha[:, None] + alpha + x[1:] @ x[1:].transpose(0, 2, 1)
    utility = beta[first] + beta[second]
    counted, structural = log_ndtr(utility), log_ndtr(-utility)
    zero_mean = jnp.exp(eta[zero_time, first[zero_pair], second[zero_pair]])
    numpyro.factor(
        "counts",
        (positive * (job["Counts"] * eta - jnp.exp(eta))).sum()
        + times_positive @ counted
        + jnp.logaddexp(structural[zero_pair], counted[zero_pair] - zero_mean).sum(),
    )


start = {
    "alpha": job["Alpha"],
    "beta": job["Beta"],
    "u": np.diff(job["X"], axis=0).var((0, 1)),
    "x": np.concatenate([job["X"][:1] / 2, job["X"]]),
}
mcmc = MCMC(NUTS(model, init_strategy=init_to_value(values=start)), num_warmup=300, num_samples=300, progress_bar=False)
mcmc.warmup(jax.random.PRNGKey(1))
jax.block_until_ready(mcmc.post_warmup_state)

compiling = []  # sampling compiles once more, which is not charged
jax.monitoring.register_event_duration_secs_listener(lambda name, secs, **_: compiling.append(secs * ("compile" in name)))
began = time.process_time()
mcmc.run(jax.random.PRNGKey(2))
draws = {name: np.asarray(value) for name, value in mcmc.get_samples().items()}
seconds = time.process_time() - began - sum(compiling)

alpha, x = draws["alpha"], draws["x"]
series = [alpha[:, i - 1] + alpha[:, j - 1] + (x[:, t, i - 1] * x[:, t, j - 1]).sum(1) for t, i, j in job["Cells"]]
with open(sys.argv[2], "w") as file:
    json.dump({"Seconds": seconds, "Draws": np.array(series).tolist()}, file)
