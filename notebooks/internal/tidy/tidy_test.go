package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"path/filepath"
	"testing"

	"example.com/dlsm/notebooks/nb"
)

func TestTidy(t *testing.T) {
	if !filepath.IsAbs("/home") {
		t.Skip("GoNB needs Unix paths")
	}
	kernel := fmt.Sprintf("/tmp/gonb_%08x", 0xa1b2c3d) // made up, in the form of a kernel's folder
	executed := `{"nbformat": 4, "cells": [
		{"cell_type": "markdown", "source": ["/home/u/dlsm <b>"]},
		{"metadata": {"execution": {"shell.execute_reply": "noon"}, "tags": ["a"]}, "outputs": [
			{"output_type": "stream", "name": "stderr", "text": ["start\n", "\r10%"]},
			{"output_type": "stream", "name": "stdout", "text": "in /home/u/"},
			{"output_type": "stream", "name": "stdout", "text": ["dlsm/runs, /home/u/go and /home/user\r\n"]},
			{"output_type": "stream", "name": "stderr", "text": ["\r50%\r", "done\u001b[K  \n"]},
			{"output_type": "display_data", "data": {"image/png": "+/home/u/", "text/html": "<p>` + kernel + `/main.go</p>"}},
			{"output_type": "stream", "name": "stderr", "text": "\r1%\r  \r"}]}]}`
	const want = `{"cells":[{"cell_type":"markdown","source":["/home/u/dlsm <b>"]},{"metadata":{"tags":["a"]},"outputs":[` +
		`{"name":"stderr","output_type":"stream","text":["start\n","done\n"]},` +
		`{"name":"stdout","output_type":"stream","text":["in ./runs, ~/go and /home/user\n"]},` +
		`{"data":{"image/png":"+/home/u/","text/html":["<p>kernel/main.go</p>"]},"output_type":"display_data"}]}],"nbformat":4}`

	hide := pathHider(alias{"", "data"}, alias{"/", "root"}, alias{"/home/u/dlsm", "."}, alias{"/home/u", "~"})
	once := nb.Must(tidy([]byte(executed), hide))
	var got bytes.Buffer
	nb.Check(json.Compact(&got, once))
	if got.String() != want {
		t.Errorf("got  %s\nwant %s", &got, want)
	}
	if twice := nb.Must(tidy(once, hide)); !bytes.Equal(twice, once) {
		t.Errorf("a second pass gave %s", twice)
	}
}
