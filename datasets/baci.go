package datasets

import (
	"archive/zip"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"math/bits"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/dlsm/dlsm"
)

// A Detail is the number of digits to which products are told apart.
type Detail int

// The paper's network counts chapters, and its table of partners counts products.
const (
	HS2 Detail = 2
	HS6 Detail = 6
)

var (
	baciYearFile    = regexp.MustCompile(`(?:^|/)BACI_HS\d+_Y(\d{4})_V\w+\.csv$`)
	baciCountryFile = regexp.MustCompile(`(?:^|/)country_codes[^/]*\.csv$`)
)

// ImportBACI reads a release of CEPII's BACI, as its zip file or unpacked in a
// folder, and returns a table like [Trade]: the number of chapters or products
// traded in either direction, and the value of both in US dollars. It streams
// one year at a time, so its memory does not grow with the files.
func ImportBACI(path string, detail Detail, s Selection) (*dlsm.Table, error) {
	if detail != HS2 && detail != HS6 {
		return nil, fmt.Errorf("a detail of %d digits: use datasets.HS2 or datasets.HS6", detail)
	}
	s, err := s.resolve(TradeCountries())
	if err != nil {
		return nil, err
	}
	release := os.DirFS(path)
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		archive, err := zip.OpenReader(path)
		if err != nil {
			return nil, fmt.Errorf("%s: %w: give the path of BACI's zip file, or of the folder it unpacks to", path, err)
		}
		defer func() { _ = archive.Close() }()
		release = archive
	}
	table, err := importRelease(release, detail, s)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return table, nil
}

func importRelease(release fs.FS, detail Detail, s Selection) (*dlsm.Table, error) {
	yearFiles, countryFiles, err := listRelease(release, s)
	if err != nil {
		return nil, err
	}
	countries, err := readCountryNumbers(release, countryFiles, s)
	if err != nil {
		return nil, err
	}
	table := dlsm.NewTable("year", "source", "target", "count", "value")
	for _, year := range slices.Sorted(maps.Keys(yearFiles)) {
		flows := yearOfTrade{strconv.Itoa(year), detail, countries, map[int]int{}, map[[2]int]*pairTrade{}}
		if err := scanFile(release, yearFiles[year], []string{"t", "i", "j", "k", "v"}, flows.add); err != nil {
			return nil, err
		}
		for i, source := range s.Countries {
			for j := i + 1; j < len(s.Countries); j++ {
				pair := flows.pair(i, j)
				table.Add(whole(year), dlsm.Text(source), dlsm.Text(s.Countries[j]), whole(pair.count()), dlsm.Number(pair.dollars))
			}
		}
	}
	return table, nil
}

func listRelease(release fs.FS, s Selection) (yearFiles map[int]string, countryFiles []string, err error) {
	yearFiles = map[int]string{}
	err = fs.WalkDir(release, ".", func(name string, _ fs.DirEntry, err error) error {
		if baciCountryFile.MatchString(name) {
			countryFiles = append(countryFiles, name)
		}
		if m := baciYearFile.FindStringSubmatch(name); m != nil {
			year, _ := strconv.Atoi(m[1]) // four digits
			if other, seen := yearFiles[year]; seen {
				return fmt.Errorf("%s and %s are the same year: keep one edition and release in a folder", other, name)
			}
			if s.includes(year) {
				yearFiles[year] = name
			}
		}
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	if countryFiles == nil {
		return nil, nil, errors.New("there is no country_codes file: give a whole BACI release, with files like BACI_HS92_Y2023_V202601.csv")
	}
	return yearFiles, countryFiles, s.checkYears(slices.Sorted(maps.Keys(yearFiles)))
}

// readCountryNumbers maps Comtrade's numbers to selected countries, some of which have two.
func readCountryNumbers(release fs.FS, files []string, s Selection) (map[string]int, error) {
	countries, named := map[string]int{}, make([]bool, len(s.Countries))
	for _, name := range files {
		err := scanFile(release, name, []string{"country_code", "country_iso3|iso_3digit_alpha"}, func(cells []string) error {
			i, ok := slices.BinarySearch(s.Countries, cells[1])
			if !ok && cells[0] == "490" { // "Other Asia, nes", under which Comtrade reports Taiwan
				i, ok = slices.BinarySearch(s.Countries, "TWN")
			}
			if ok {
				countries[cells[0]], named[i] = i, true
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return countries, s.checkCountries(named)
}

func scanFile(files fs.FS, name string, wanted []string, visit func(cells []string) error) error {
	file, err := files.Open(name)
	if err != nil {
		return err
	}
	if err := errors.Join(scanCSV(file, wanted, visit), file.Close()); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}

type yearOfTrade struct {
	year      string
	detail    Detail
	countries map[string]int
	products  map[int]int // from code to bit
	pairs     map[[2]int]*pairTrade
}

type pairTrade struct {
	products []uint64 // a set of bits
	dollars  float64
}

func (p *pairTrade) count() (n int) {
	for _, word := range p.products {
		n += bits.OnesCount64(word)
	}
	return n
}

func (y yearOfTrade) pair(i, j int) *pairTrade {
	key := [2]int{min(i, j), max(i, j)}
	if y.pairs[key] == nil {
		y.pairs[key] = new(pairTrade)
	}
	return y.pairs[key]
}

// add takes one flow: year, exporter, importer, product and thousands of dollars.
func (y yearOfTrade) add(cells []string) error {
	if cells[0] != y.year {
		return fmt.Errorf("the year is %q in the file of %s: restore the file's name", cells[0], y.year)
	}
	i, exporter := y.countries[cells[1]]
	j, importer := y.countries[cells[2]]
	if !exporter || !importer || i == j {
		return nil
	}
	thousands, err := strconv.ParseFloat(cells[4], 64)
	if err != nil || math.IsNaN(thousands) || math.IsInf(thousands, 0) || thousands < 0 {
		return fmt.Errorf("the value %q is not an amount: download the file again", cells[4])
	}
	pair := y.pair(i, j)
	pair.dollars += math.Round(1000 * thousands)
	if len(cells[3]) == 6 && strings.HasPrefix(cells[3], "99") || thousands == 0 {
		return nil // codes such as 9999AA are trade of no stated product
	}
	code, err := strconv.Atoi(cells[3])
	if err != nil || code < 10000 || code > 999999 {
		return fmt.Errorf("the product %q is not an HS6 code: download the file again", cells[3])
	}
	if y.detail == HS2 {
		code /= 10000
	}
	bit, seen := y.products[code]
	if !seen {
		bit = len(y.products)
		y.products[code] = bit
	}
	for len(pair.products) <= bit/64 {
		pair.products = append(pair.products, 0)
	}
	pair.products[bit/64] |= 1 << (bit % 64)
	return nil
}
