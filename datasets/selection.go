package datasets

import (
	"bufio"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// A Selection says which part of a source to import. Its zero value is the paper's.
type Selection struct {
	Countries           []string // ISO3 codes; nil means the 50 of the embedded data
	FirstYear, LastYear int      // inclusive; 0 means 2004 and 2024, or as far as the source goes
}

// resolve fills in the countries, sorted.
func (s Selection) resolve(usual *CSV) (Selection, error) {
	if s.Countries == nil {
		for _, record := range usual.Records()[1:] {
			s.Countries = append(s.Countries, record[0])
		}
	}
	s.Countries = slices.Compact(slices.Sorted(slices.Values(s.Countries)))
	if len(s.Countries) < 2 {
		return s, errors.New("a network needs two countries or more: list their ISO3 codes in Selection.Countries")
	}
	return s, nil
}

func (s Selection) years() (first, last int) {
	return cmp.Or(s.FirstYear, 2004), cmp.Or(s.LastYear, 2024)
}

func (s Selection) includes(year int) bool {
	first, last := s.years()
	return first <= year && year <= last
}

// checkYears refuses sorted years that lack one that was asked for.
func (s Selection) checkYears(found []int) error {
	if len(found) == 0 {
		first, last := s.years()
		return fmt.Errorf("there are no data from %d to %d: set Selection.FirstYear and LastYear to years that the source covers", first, last)
	}
	for _, year := range []int{s.FirstYear, s.LastYear} {
		if year != 0 && !slices.Contains(found, year) {
			return fmt.Errorf("there are no data for %d, only from %d to %d: change the Selection, or get another release", year, found[0], found[len(found)-1])
		}
	}
	return nil
}

// checkCountries refuses a country that the source never names.
func (s Selection) checkCountries(named []bool) error {
	if i := slices.Index(named, false); i >= 0 {
		return fmt.Errorf("there is no country %q: use ISO3 codes, such as DEU, in Selection.Countries", s.Countries[i])
	}
	return nil
}

// scanCSV streams the wanted columns of each row, trimmed, to visit. A wanted
// column is a list of its possible names, separated by "|".
func scanCSV(r io.Reader, wanted []string, visit func(cells []string) error) error {
	buffered := bufio.NewReaderSize(r, 1<<16)
	if first, _, err := buffered.ReadRune(); err == nil && first != '\ufeff' {
		_ = buffered.UnreadRune() // cannot fail after a read
	}
	rows := csv.NewReader(buffered)
	rows.ReuseRecord = true
	header, err := rows.Read()
	if err != nil {
		return fmt.Errorf("there is no CSV header (%w): download the file again", err)
	}
	columns := make([]int, len(wanted))
	for k, names := range wanted {
		columns[k] = slices.IndexFunc(header, func(name string) bool {
			return slices.Contains(strings.Split(names, "|"), strings.ToLower(strings.TrimSpace(name)))
		})
		if columns[k] < 0 {
			return fmt.Errorf("there is no column %s: use the file as its source publishes it, with the columns %s", names, strings.Join(wanted, ", "))
		}
	}
	cells := make([]string, len(wanted))
	for {
		row, err := rows.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return fmt.Errorf("%w: the file is damaged or cut short, so download it again", err)
		}
		for k, column := range columns {
			cells[k] = strings.TrimSpace(row[column])
		}
		if err := visit(cells); err != nil {
			line, _ := rows.FieldPos(0)
			return fmt.Errorf("line %d: %w", line, err)
		}
	}
}
