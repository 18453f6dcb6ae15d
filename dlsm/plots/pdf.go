package plots

import (
	"image"
	"image/color"

	"gonum.org/v1/plot/vg"
)

// A pdfCanvas corrects gonum's PDF canvas, which darkens translucent colours and
// draws pictures upside down, in the opacity of whatever came before.
type pdfCanvas struct{ vg.Canvas }

func (c pdfCanvas) SetColor(tint color.Color) {
	if tint == nil {
		tint = color.Black
	}
	c.Canvas.SetColor(color.RGBA(straight(tint))) // so that RGBA leaves the channels unscaled
}

func (c pdfCanvas) DrawImage(frame vg.Rectangle, picture image.Image) {
	c.SetColor(color.Black)
	c.Push()
	defer c.Pop()
	c.Translate(vg.Point{X: frame.Min.X, Y: frame.Max.Y})
	c.Scale(1, -1)
	c.Canvas.DrawImage(vg.Rectangle{Max: frame.Size()}, picture)
}
