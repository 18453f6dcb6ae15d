package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// An object is generic JSON, so that fields unknown here pass through.
type object = map[string]any

// tidy writes JSON as Jupyter does, which keeps differences small.
func tidy(notebook []byte, hide func(string) string) ([]byte, error) {
	var root object
	decoder := json.NewDecoder(bytes.NewReader(notebook))
	decoder.UseNumber()
	if err := decoder.Decode(&root); err != nil {
		return nil, fmt.Errorf("not a notebook: %w", err)
	}
	for _, cell := range objects(root["cells"]) {
		if metadata, ok := cell["metadata"].(object); ok {
			delete(metadata, "execution")
		}
		if outputs, ok := cell["outputs"]; ok {
			cell["outputs"] = tidyOutputs(objects(outputs), hide)
		}
	}
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	err := encoder.Encode(root)
	return text.Bytes(), err
}

func tidyOutputs(outputs []object, hide func(string) string) []object {
	kept := []object{}
	for _, output := range joinStreams(outputs) {
		if output["output_type"] == "stream" {
			text := hide(lastStates(joined(output["text"])))
			if text == "" {
				continue
			}
			output["text"] = lines(text)
		}
		data, _ := output["data"].(object)
		for kind, content := range data {
			if strings.HasPrefix(kind, "text/") {
				data[kind] = lines(hide(joined(content)))
			}
		}
		kept = append(kept, output)
	}
	return kept
}

// joinStreams undoes the kernel's arbitrary cuts: a piece joins the one before
// it in its stream if they are neighbours, or if it redraws that one's last line.
func joinStreams(outputs []object) []object {
	var result []object
	latest := map[string]int{}
	for _, output := range outputs {
		if name, isStream := output["name"].(string); isStream {
			if i, ok := latest[name]; ok {
				before, text := joined(result[i]["text"]), joined(output["text"])
				if i == len(result)-1 || strings.Contains(before[strings.LastIndex(before, "\n")+1:], "\r") {
					result[i]["text"] = before + text
					continue
				}
			}
			latest[name] = len(result)
		}
		result = append(result, output)
	}
	return result
}

// lastStates keeps of each line what follows its last carriage return.
func lastStates(text string) string {
	parts := strings.Split(text, "\n")
	for i, line := range parts {
		if strings.Contains(line, "\r") {
			line = strings.TrimRight(line, "\r")
			line = line[strings.LastIndex(line, "\r")+1:]
			parts[i] = strings.TrimRight(strings.ReplaceAll(line, "\x1b[K", ""), " ")
		}
	}
	return strings.Join(parts, "\n")
}

// An alias is what to show in place of a folder.
type alias struct{ folder, shown string }

// pathHider returns a function that applies the aliases in order, to whole
// paths only, and drops the kernel's temporary name.
func pathHider(aliases ...alias) func(string) string {
	kernel := regexp.MustCompile(`(/[\w.-]+)*/?\bgonb_[0-9a-f]{8}\b`)
	return func(text string) string {
		text = kernel.ReplaceAllString(text, "kernel")
		for _, a := range aliases {
			if filepath.IsAbs(a.folder) && filepath.Dir(a.folder) != a.folder {
				whole := regexp.MustCompile(`(^|[^\w.-])` + regexp.QuoteMeta(a.folder) + `($|[^\w-])`)
				text = whole.ReplaceAllString(text, "${1}"+a.shown+"${2}")
			}
		}
		return text
	}
}

func objects(list any) []object {
	items, _ := list.([]any)
	var result []object
	for _, item := range items {
		if o, ok := item.(object); ok {
			result = append(result, o)
		}
	}
	return result
}

// joined reads a notebook's text, which is a string or a list of strings.
func joined(text any) string {
	if parts, ok := text.([]any); ok {
		return fmt.Sprint(parts...)
	}
	s, _ := text.(string)
	return s
}

func lines(text string) []string { return slices.AppendSeq([]string{}, strings.Lines(text)) }
