"""Simulates edges.csv, and samples its posterior into posterior.csv. It needs NumPy and SciPy."""

import numpy as np
from scipy.special import log_ndtr

rng = np.random.default_rng(1)
nodes, times, beta_variance = 16, 3, 0.01
drifters = [13, 14, 15]

# Two camps and a neutral node, which alone meets the drifters.
x = np.array([1.5] * 6 + [-1.5] * 6 + [0.0] * 4) + 0.1 * rng.standard_normal(nodes)
counts = rng.poisson(np.exp(2 + np.outer(x, x)), (times, nodes, nodes)) * (rng.random((times, nodes, nodes)) < 0.5)
counts[:, :, drifters] = 0
counts[:, 12, drifters] = rng.poisson(np.exp(2), (times, len(drifters)))
counts = np.triu(counts, 1)
counts += counts.transpose(0, 2, 1)
with open("edges.csv", "w") as out:
    print("time,source,target,count,simulated", file=out)
    for t in range(times):
        for i, j in zip(*np.triu_indices(nodes, 1)):
            print(t + 1, i + 1, j + 1, counts[t, i, j], "true", sep=",", file=out)

zeros, totals = (counts == 0).sum(0), counts.sum(0)
chains, sweeps, burn = 200, 30000, 5000
state = np.zeros((chains, nodes, 3))  # x, alpha and beta
state[:, :, 0], state[:, :, 1] = x, 1


def log_density(i, own):
    eta = own[:, 1:2] + state[:, :, 1] + own[:, 0:1] * state[:, :, 0]
    utility, mean = own[:, 2:3] + state[:, :, 2], np.exp(np.minimum(eta, 50))
    counted = log_ndtr(utility)
    pairs = zeros[i] * np.logaddexp(log_ndtr(-utility), counted - mean) + (times - zeros[i]) * (counted - mean) + totals[i] * eta
    return np.delete(pairs, i, 1).sum(1) - (own**2 / [1, 5, beta_variance]).sum(1) / 2


def log_posterior_along_shift(candidate):
    return -(candidate[:, :, :2] ** 2 / [1, 5]).sum((1, 2)) / 2


draws = []
for sweep in range(sweeps):
    for i in range(nodes):
        own = state[:, i]
        proposal = own + np.exp(rng.uniform(-4, 0, (chains, 1))) * rng.standard_normal((chains, 3)) * [1, 1, 0.3]
        if i in drifters and sweep % 2:
            proposal[:, 0] *= -1  # to the other camp
        taken = np.log(rng.random(chains)) < log_density(i, proposal) - log_density(i, own)
        state[taken, i] = proposal[taken]
    # A shift of every x that alpha takes up changes no intensity.
    shift, moved = 0.3 * rng.standard_normal((chains, 1)), state.copy()
    moved[:, :, 1] -= shift * (state[:, :, 0] + shift / 2)
    moved[:, :, 0] += shift
    taken = np.log(rng.random(chains)) < log_posterior_along_shift(moved) - log_posterior_along_shift(state)
    state[taken] = moved[taken]
    if sweep >= burn and sweep % 25 == 0:
        draws.append(state.copy())

draws = np.array(draws)
with open("posterior.csv", "w") as out:
    print("node,with_first_camp,se,loglambda_mean,loglambda_sd", file=out)
    for i in drifters:
        first, second = (draws[:, :, i, 1] + draws[:, :, j, 1] + draws[:, :, i, 0] * draws[:, :, j, 0] for j in (0, 6))
        share = (first > second).mean(0)
        print(i + 1, *np.round([share.mean(), share.std() / np.sqrt(chains), first.mean(), first.std()], 4), sep=",", file=out)
