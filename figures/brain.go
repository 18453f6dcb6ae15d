package figures

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"example.com/dlsm/datasets"
	"example.com/dlsm/dlsm"
	"example.com/dlsm/dlsm/plots"
)

const paperSubject = "0025982"

func (j *job) brain() application {
	a := application{job: j, name: "brain", dim: 6, maxDim: 7, run: j.brainRun, comparison: j.brainDimension}
	if j.Brain == (Data{}) {
		if scans := get(j, datasets.Brain); j.err == nil {
			source := strings.TrimSuffix(scans.Source, ".")
			if !strings.Contains(source, paperSubject) {
				source += " (the paper has subject " + paperSubject + ")"
			}
			return a.with(Data{Network: scans.Network}, source)
		}
	}
	return a.load(j.Brain, "", nil)
}

// An atlas describes a brain network's nodes, in the network's order.
type atlas struct {
	hemisphere []string
	sides      []string // the hemispheres' names, left first
	x, y, z    []float64
	groups     plots.Option
}

func (a application) atlas() atlas {
	regions := a.Regions
	if regions == nil {
		if scans := get(a.job, datasets.Brain); a.err == nil {
			regions = scans.Regions
		}
	}
	if a.err != nil {
		return atlas{}
	}
	result, err := readAtlas(regions, a.nodes())
	a.fail(err)
	return result
}

func readAtlas(regions dlsm.Frame, nodes []string) (atlas, error) {
	records := regions.Records()
	column := map[string]int{}
	for _, name := range []string{"node", "hemisphere", "x", "y", "z"} {
		if len(records) == 0 || !slices.Contains(records[0], name) {
			return atlas{}, fmt.Errorf("the table in Paper.Regions has no column %q; it needs node, hemisphere, x, y and z", name)
		}
		column[name] = slices.Index(records[0], name)
	}
	var result atlas
	groups := map[string]string{}
	for _, node := range nodes {
		k := slices.IndexFunc(records[1:], func(row []string) bool { return row[column["node"]] == node })
		if k < 0 {
			return atlas{}, fmt.Errorf("no region is named %q; set Paper.Regions to the regions of this network", node)
		}
		row := records[k+1]
		side := row[column["hemisphere"]]
		groups[node] = cmp.Or(map[string]string{"L": "left", "R": "right"}[side], side)
		result.hemisphere = append(result.hemisphere, groups[node])
		for name, values := range map[string]*[]float64{"x": &result.x, "y": &result.y, "z": &result.z} {
			value, err := strconv.ParseFloat(row[column[name]], 64)
			if err != nil {
				return atlas{}, fmt.Errorf("region %q has %q for %s; give its centre as numbers", node, row[column[name]], name)
			}
			*values = append(*values, value)
		}
	}
	result.sides, result.groups = slices.Compact(slices.Sorted(slices.Values(result.hemisphere))), plots.Groups(groups)
	if len(result.sides) != 2 {
		return atlas{}, errors.New(`the regions must lie in two hemispheres, such as "L" and "R"`)
	}
	return result, nil
}

// hemisphereMeans returns the draws of each hemisphere's average centred α, left first.
func (a application) hemisphereMeans(post *dlsm.Posterior, regions atlas) []plots.Series {
	if post = a.centred(post); a.err != nil {
		return nil
	}
	series, weights := make([]plots.Series, 2), make([][]float64, 2)
	for k, side := range regions.sides {
		series[k].Name = side
		for _, hemisphere := range regions.hemisphere {
			weights[k] = append(weights[k], indicator(hemisphere == side))
		}
	}
	a.fail(post.Each(func(_ int, draw *dlsm.Parameters) {
		for k := range series {
			series[k].Values = append(series[k].Values, stat.Mean(draw.Alpha, weights[k]))
		}
	}))
	return series
}

func brainEffects(j *job) Exhibit {
	a := j.brain()
	regions := a.atlas()
	post := a.posterior()
	view := func(title, across, up string, x, y []float64) *plots.Figure {
		f := plots.Map(post, x, y, plots.Names()).Titled(title).Sized(270, 230)
		for _, p := range f.Plots() {
			p.X.Label.Text, p.Y.Label.Text = across+" (mm)", up+" (mm)"
		}
		return f
	}
	const sideways, forward, upward = "left to right", "back to front", "bottom to top"
	return Exhibit{
		Figure: plots.Grid(1,
			plots.Grid(3, view("From the side", forward, upward, regions.y, regions.z),
				view("From above", sideways, forward, regions.x, regions.y), view("From behind", sideways, upward, regions.x, regions.z)),
			plots.Grid(2, plots.Densities("average centred α", a.hemisphereMeans(post, regions)...).Titled("Hemispheres").Sized(380, 260),
				plots.Covariance(post, regions.groups, plots.Names()))),
		Caption: "Top: regions at their atlas centres, coloured by the posterior mean of α. Bottom left: the posterior of the average α in each " +
			"hemisphere. Bottom right: the posterior mean covariance of the regions' moves between scans, with the hemispheres outlined.",
	}
}

func brainSpace(j *job) Exhibit {
	a := j.brain()
	regions := a.atlas()
	post := a.posterior()
	if j.err != nil {
		return Exhibit{}
	}
	var cells []*plots.Figure
	for _, t := range []int{1, 3} {
		scan := a.times()[min(t, len(a.times())-1)]
		for _, first := range []int{1, max(1, post.Dim()-1)} {
			coordinates := plots.Coordinates([]int{first, first + 1}[:min(2, post.Dim())]...)
			cells = append(cells, plots.Positions(post, scan, coordinates, regions.groups, plots.Names()).Titled("Scan "+scan).Sized(270, 260))
		}
		cells = append(cells, plots.StructuralZeros(post, scan, regions.groups, plots.Names()).Titled("Structural zeros, scan "+scan))
	}
	return Exhibit{
		Figure: plots.Grid(3, cells...),
		Caption: "The second and fourth scans. Left and middle: the first two and last two latent coordinates of each region, with 95% ellipses. " +
			"Which coordinate shows what is arbitrary, as the model ignores rotations. Right: the posterior probability of a structural zero, darker when higher.",
	}
}

func brainPairs(j *job) Exhibit {
	a := j.brain()
	regions := a.atlas()
	return Exhibit{
		Figure: plots.Pairs(a.posterior(), regions.groups),
		Caption: "Posterior mean coordinates of every region in every scan, coloured by hemisphere: scatter plots below the diagonal, " +
			"densities on it, and Pearson correlations above it.",
	}
}
