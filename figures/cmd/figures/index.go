package main

import (
	"fmt"
	"html"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"example.com/dlsm/figures"
)

// An index is the page of all exhibits. It keeps the sections of an earlier
// page, so that remaking one exhibit loses no others.
type index struct {
	path     string
	sections map[string]string
}

var sectionPattern = regexp.MustCompile(`(?s)<section id="([^"]+)">.*?</section>\n`)

func readIndex(dir string) index {
	x := index{filepath.Join(dir, "index.html"), map[string]string{}}
	old, _ := os.ReadFile(x.path) // there is none at first
	for _, match := range sectionPattern.FindAllStringSubmatch(string(old), -1) {
		x.sections[match[1]] = match[0]
	}
	return x
}

const pageHead = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>A Bayesian dynamic latent space model: figures and tables</title>
<style>
body { font: 16px/1.5 system-ui, sans-serif; max-width: 76rem; margin: 2rem auto; padding: 0 1rem; color: #1a1a1a; background: white }
section { border-top: 1px solid #ccc; margin-top: 2rem; padding-top: 1.5rem; overflow-x: auto }
img { max-width: 100% }
table { border-collapse: collapse; margin: 1rem 0; font-size: 14px }
th, td { padding: .25rem .7rem; border-bottom: 1px solid #ddd; vertical-align: top }
nav a { white-space: nowrap; margin-right: .6rem }
small { color: #555 }
</style>
<h1>A Bayesian dynamic latent space model: figures and tables</h1>
<p>The exhibits of Casarin, Iacopini and Peruzzi (arXiv 2603.24201), recomputed. Each states its data and its run.</p>
`

// add sets an exhibit's section and rewrites the page.
func (x index) add(e *figures.Exhibit) error {
	picture, text := "", *e
	if e.Figure != nil {
		picture = e.Stem + ".png"
	} else if e.GIF != nil {
		picture, text.GIF = e.Stem+".gif", nil // link to the file in place of embedding it
	}
	if picture != "" {
		picture = fmt.Sprintf("<a href=\"%s\"><img src=\"%[1]s\" alt=\"%s\"></a>\n", picture, html.EscapeString(e.Title))
	}
	x.sections[e.Stem] = fmt.Sprintf("<section id=\"%s\">\n%s%s</section>\n", e.Stem, picture, text.HTML())

	var links, body strings.Builder
	for _, stem := range figures.Stems() {
		if section, made := x.sections[stem]; made {
			fmt.Fprintf(&links, "<a href=\"#%s\">%[1]s</a>\n", stem)
			body.WriteString(section)
		}
	}
	return os.WriteFile(x.path, []byte(pageHead+"<nav>\n"+links.String()+"</nav>\n"+body.String()+"</html>\n"), 0o644)
}
