package dlsm

import (
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"
)

func TestManyModesAgreeWithALongReference(t *testing.T) {
	t.Parallel()
	net, reference := must(ReadNetwork("testdata/modes/edges.csv")), must(ReadTable("testdata/modes/posterior.csv"))
	shares, means, sds := must(reference.Floats("with_first_camp")), must(reference.Floats("loglambda_mean")), must(reference.Floats("loglambda_sd"))
	// A warm-up of the default length can overlook a node's second mode, and that chain then crosses seldom.
	run := openQuietly(t, net, Model{Dim: 1, Dynamics: Static, Warmup: 1500, Searches: 3, Prior: Prior{BetaVariance: 0.01}})
	if summary := must(run.Converge(t.Context(), time.Hour)); !summary.Converged {
		t.Fatalf("got %v", summary)
	}
	p := must(run.Posterior())
	t.Log(p)
	for k, node := range must(reference.Strings("node")) {
		first, second, share := pooled(p, "loglambda", node, "1", "1"), pooled(p, "loglambda", node, "7", "1"), 0.0
		for n := range first {
			if first[n] > second[n] {
				share += 1 / float64(len(first))
			}
		}
		near(t, "the share of draws with the first camp", share, shares[k], 0.04)
		near(t, "the mean of log λ", stat.Mean(first, nil), means[k], 0.1*sds[k])
		near(t, "its sd", stat.StdDev(first, nil), sds[k], 0.1*sds[k])
	}
}
