package plots_test

import (
	"fmt"
	"log"

	"gonum.org/v1/plot/vg"

	"example.com/dlsm/dlsm/plots"
)

func ExampleGrid() {
	draws := plots.Series{Name: "mine", Values: []float64{0.3, 0.1, 0.4, 0.1, 0.5, 0.9, 0.2}}
	figure := plots.Grid(2, plots.Traces("θ", draws).Mark(0.35), plots.Densities("θ", draws)).
		Titled("Seven draws").Sized(7*vg.Inch, 2.5*vg.Inch)
	figure.Plots()[0].X.Label.Text = "sweep" // each panel is a gonum plot

	picture, err := figure.PNG() // or figure.Save("draws.pdf")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d panels in a %s\n", len(figure.Plots()), picture[1:4])
	// Output: 2 panels in a PNG
}
