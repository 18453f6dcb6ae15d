// Package notebooks holds the Jupyter notebooks. Its tests type-check their
// cells and inspect their saved outputs, without GoNB, gota or Jupyter.
package notebooks
