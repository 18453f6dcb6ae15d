package figures

import (
	"math"
	"slices"

	"example.com/dlsm/dlsm"
)

func simulationClaims(b baseline) Exhibit {
	dimension, series := b.dimension(), b.series()
	covariance := entries(b.nodes, get(b.job, b.post.NodeCovariance))
	iams := b.baseline(dlsm.IAMS).series()
	replicates, misfit := b.scenarioScores(), b.misfitScores()
	if b.err != nil {
		return Exhibit{}
	}
	return claimsExhibit("The paper's networks are other draws from this design, and it starts its chains at random.",
		slices.Concat([]claim{dimensionClaim(dimension, 2, "")}, b.recoveryClaims(series, covariance), mixingClaims(iams),
			scenarioClaims(replicates), misfitClaims(misfit[0], misfit[1], misfit[2], misfit[3]))...)
}

func (b baseline) recoveryClaims(series [kinds][][]float64, covariance func(a, b string) float64) []claim {
	var covered [kinds]float64
	for kind, truth := range values(b.Truth) {
		covered[kind] = 100 * coverage(series[kind], truth)
	}
	positions, blocks := (covered[kindX1]+covered[kindX2])/2, b.blocks()
	sameBlock := func(a, b string) bool { return blocks[a] == blocks[b] }
	within := overPairs(b.nodes, sameBlock, covariance)
	between := overPairs(b.nodes, not(sameBlock), func(a, b string) float64 { return math.Abs(covariance(a, b)) })
	return []claim{
		{
			paper: "α and β are recovered.", format: "95%% intervals cover %.0f%% of the true α and %.0f%% of the true β.",
			numbers: covered[:kindX1], test: "both are at least 85%", holds: slices.Min(covered[:kindX1]) >= 85,
		},
		{
			paper: "Credible regions generally cover the true positions.", format: "95%% intervals cover %.0f%% of the true coordinates.",
			numbers: []float64{positions}, test: "that is at least 85%", holds: positions >= 85,
		},
		{
			paper: "The blocks of the covariance are recovered.", format: "Its mean is %.2f within blocks, and its mean size %.2f between them.",
			numbers: []float64{within, between}, test: "it is over twice as large within", holds: within > 2*between,
		},
	}
}

func mixingClaims(iams [kinds][][]float64) []claim {
	alpha, beta, x := mixingOf(iams[kindAlpha]), mixingOf(iams[kindBeta]), mixingOf(slices.Concat(iams[kindX1], iams[kindX2]))
	return []claim{
		{
			paper:  "Under IAMS, positions mix better than α and β (ESS 46% of draws against 20%).",
			format: "Our iams gives %.0f%% for positions, %.0f%% for α and %.0f%% for β.", numbers: []float64{x.percentESS(), alpha.percentESS(), beta.percentESS()},
			test: "positions are highest", holds: x.ess > max(alpha.ess, beta.ess),
		},
		{
			paper:  "Geweke's test supports convergence (mean p from 0.38 to 0.47).",
			format: "Our iams gives mean p of %.2f for positions, %.2f for α and %.2f for β.", numbers: []float64{x.gewekeP, alpha.gewekeP, beta.gewekeP},
			test: "each is at least 0.25, where 0.5 is ideal", holds: min(x.gewekeP, alpha.gewekeP, beta.gewekeP) >= 0.25,
			context: "α mixes slowly under IAMS, so a short chain can fail this test.",
		},
	}
}

func scenarioClaims(byScenario [][]score) []claim {
	f1, mcc := 1.0, 1.0
	for _, replicates := range byScenario {
		f1, mcc = min(f1, average(replicates, scoreF1)), min(mcc, average(replicates, scoreMCC))
	}
	atTwo := average(slices.Concat(byScenario...), scoreAtTwo)
	return []claim{
		{
			paper: "Structural zeros are found, with F₁ and MCC close to 1.", format: "The worst scenario has F₁ %.3f and MCC %.3f.",
			numbers: []float64{f1, mcc}, test: "both are at least 0.95", holds: min(f1, mcc) >= 0.95,
		},
		{
			paper: "The true d = 2 is found in about 90% of cases.", format: "%.0f%% of draws have d = 2, over all scenarios.",
			numbers: []float64{atTwo}, test: "that is at least 80%", holds: atTwo >= 80,
		},
	}
}

func misfitClaims(right, ignored, needless, plain score) []claim {
	return []claim{
		{
			paper: "Ignoring zero inflation raises the error.", format: "The MSE of log λ goes from %.4f to %.4f.",
			numbers: []float64{right.LogLambdaMSE, ignored.LogLambdaMSE}, test: "it more than doubles", holds: ignored.LogLambdaMSE > 2*right.LogLambdaMSE,
		},
		{
			paper: "Ignoring zero inflation inflates d, to 4.", format: "The most probable d is then %.0f.",
			numbers: []float64{float64(ignored.Dim)}, test: "it is over 2", holds: ignored.Dim > 2,
		},
		{
			paper: "Needless zero inflation does no harm.", format: "The MSE of log λ is %.4f with it and %.4f without, and d is %.0f.",
			numbers: []float64{needless.LogLambdaMSE, plain.LogLambdaMSE, float64(needless.Dim)},
			test:    "the MSE grows by under a quarter and d is 2", holds: needless.LogLambdaMSE < 1.25*plain.LogLambdaMSE && needless.Dim == 2,
		},
	}
}
