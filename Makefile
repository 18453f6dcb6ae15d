PROFILE ?= quick
NOTEBOOKS ?= $(wildcard notebooks/*.ipynb)

# Where the data sets that cannot be shipped are looked for.
DLSM_DATA ?= $(abspath $(or $(wildcard ../shared/data),data))
export DLSM_DATA

LINT_VERSION := v2.15.0
LINT := .tools/$(LINT_VERSION)/golangci-lint

.PHONY: help figures test lab notebooks data calibrate bench lint install-check

help: ## List these targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / { printf "make %-14s %s\n", $$1, $$2 }' Makefile

figures: ## Draw the paper's figures and tables into figures/out/ (PROFILE=quick by default)
	go run ./figures/cmd/figures -profile $(PROFILE)

test: ## Run the tests, which also type-check the notebooks
	go test ./...

lab: ## Set up JupyterLab and GoNB in .lab/, and open the notebooks (LAB_FLAGS go to jupyter lab)
	@sh notebooks/lab.sh open $(LAB_FLAGS)

notebooks: ## Execute the notebooks in place (NOTEBOOKS=name.ipynb for one)
	@sh notebooks/lab.sh execute $(NOTEBOOKS)

data: ## Download the data sets that cannot be shipped into data/
	go run ./datasets/cmd/getdata data

calibrate: ## Run the long statistical checks of the samplers (a quarter of an hour)
	DLSM_LONG=1 go test ./dlsm/... -run 'Geweke|Calibration|Recovery|Converge' -v -timeout 0

bench: ## Measure the samplers' speed
	go run ./dlsm/internal/bench

install-check: ## Install the last commit from a module zip and from git, outside the checkout
	sh .ci/install-check

lint: $(LINT) ## Run go vet and golangci-lint, which is installed into .tools/
	go vet ./...
	$(LINT) run ./...

$(LINT):
	GOBIN="$(CURDIR)/$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)
