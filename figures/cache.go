package figures

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"

	"example.com/dlsm/dlsm"
)

// runDir names a run's folder by its counts and its recipe.
func (p *Paper) runDir(name string, net *dlsm.Network, r recipe) (string, error) {
	hash := sha256.New()
	if err := net.Edges().WriteCSV(hash); err != nil {
		return "", err
	}
	if err := json.NewEncoder(hash).Encode(r); err != nil {
		return "", err
	}
	return filepath.Join(cmp.Or(p.Dir, filepath.Join("runs", "figures")), fmt.Sprintf("%s-%x", name, hash.Sum(nil)[:5])), nil
}

// fit returns the posterior for a recipe, sampling only what is not yet on disk.
func (j *job) fit(name string, net *dlsm.Network, r recipe) *dlsm.Posterior {
	dir := get(j, func() (string, error) { return j.runDir(name, net, r) })
	if j.err != nil {
		return nil
	}
	key := dir + net.String() // which also tells of covariates and exposure
	if j.fits[key] == nil {
		post, _, err := sample(j.ctx, dir, net, r, j.Quiet)
		if err != nil {
			j.fail(err)
			return nil
		}
		if j.fits == nil {
			j.fits = map[string]*dlsm.Posterior{}
		}
		j.fits[key] = post
	}
	return j.use(j.fits[key])
}

// sample runs a recipe in dir. If that holds a run that cannot be carried on,
// such as one of another version, it is left alone and dir-2 is tried, and so on.
func sample(ctx context.Context, dir string, net *dlsm.Network, r recipe, quiet bool) (post *dlsm.Posterior, used string, err error) {
	var run *dlsm.Run
	used = dir
	for attempt := 2; ; attempt++ {
		held, _ := os.ReadDir(used) // a folder that cannot be read is reported by Open
		if run, err = dlsm.Open(used, net, r.Model); err == nil {
			break
		}
		if len(held) == 0 {
			return nil, "", err
		}
		used = fmt.Sprintf("%s-%d", dir, attempt)
	}
	if quiet {
		run.Progress = nil
	}
	if err = run.SampleTo(ctx, r.Draws); err == nil {
		post, err = run.Posterior()
	}
	if err != nil {
		return nil, "", fmt.Errorf("run %s: %w", used, err)
	}
	return post, used, nil
}
