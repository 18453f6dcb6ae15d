// Package check is only tests. They type-check the cells of the notebooks and
// inspect their saved outputs, without GoNB, gota or Jupyter.
package check
