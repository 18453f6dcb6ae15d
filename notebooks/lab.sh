#!/bin/sh
# Behind `make lab` and `make notebooks`; run it from the top of the checkout.
#
#   lab.sh open [jupyter lab flags]   opens the notebooks in JupyterLab
#   lab.sh execute [notebooks]        executes them in place
#
# Tools on PATH are used as they are. The others are installed into .lab/.
set -eu

gonb_version=v0.11.4
goimports_version=v0.52.0
gopls_version=v0.23.0

lab=$PWD/.lab
PATH=$PATH:$lab/bin

fail() {
	printf '\n%s\n%s\n' "$1" '`make figures` and `make test` work without it: they need only Go.' >&2
	exit 1
}

# need_go_tool command name package@version
need_go_tool() {
	command -v "$1" >/dev/null && return
	echo "Installing $2 into .lab/"
	GOBIN=$lab/bin go install "$3" ||
		fail "Could not install $2 ($3); the reason is above. If you have it, put $1 on PATH."
}

# need_jupyter subcommand: sets $jupyter to a Jupyter that has it.
need_jupyter() {
	for jupyter in jupyter "$lab/venv/bin/jupyter"; do
		"$jupyter" "$1" --version >/dev/null 2>&1 && return
	done
	echo "Installing JupyterLab into .lab/"
	python3 -m venv --clear "$lab/venv" ||
		fail "Could not install JupyterLab: it needs python3 with the venv module (python3-venv on Debian and Ubuntu)."
	"$lab/venv/bin/pip" install --quiet --disable-pip-version-check 'jupyterlab>=4,<5' 'nbconvert>=7' ||
		fail "Could not install JupyterLab from PyPI; the reason is above. If you have it, put jupyter on PATH."
}

# set_up subcommand [kernel flag]
set_up() {
	need_go_tool gonb GoNB "github.com/janpfeifer/gonb@$gonb_version"
	need_go_tool goimports goimports "golang.org/x/tools/cmd/goimports@$goimports_version"
	need_go_tool gopls gopls "golang.org/x/tools/gopls@$gopls_version"
	need_jupyter "$1"

	# The kernel is registered inside the checkout; the user's own kernels stay as they are.
	log=$(JUPYTER_DATA_DIR=$lab/jupyter-$1 gonb --install ${2:+"$2"} 2>&1) || fail "$log
Could not register the GoNB kernel with Jupyter."
	export JUPYTER_PATH="$lab/jupyter-$1${JUPYTER_PATH:+:$JUPYTER_PATH}"
}

open_lab() {
	set_up lab
	if [ "$(id -u)" = 0 ]; then set -- --allow-root "$@"; fi
	# The whole checkout is served, so that links to the docs work.
	exec "$jupyter" lab --notebook-dir=. --FileContentsManager.preferred_dir=notebooks "$@"
}

execute() {
	if [ $# = 0 ]; then
		echo "There are no notebooks to execute."
		return
	fi
	set_up nbconvert --raw_error # compiler messages as text, not HTML
	scratch=$(mktemp -d)
	trap 'rm -rf "$scratch"' EXIT
	trap 'exit 130' INT TERM
	for notebook; do
		[ -f "$notebook" ] || notebook=notebooks/$notebook
		[ -f "$notebook" ] || { echo "There is no notebook $notebook." >&2; exit 1; }
		echo "Executing $notebook"
		if ! "$jupyter" nbconvert --to notebook --execute --log-level WARN \
			--ExecutePreprocessor.kernel_name=gonb --ExecutePreprocessor.timeout=-1 \
			--output-dir "$scratch" --output executed "$notebook" >"$scratch/log" 2>&1; then
			# What follows this heading is the cell and its error; before it are Jupyter's own traces.
			sed -n '/An error occurred while executing/,$p' "$scratch/log" | grep . >&2 || cat "$scratch/log" >&2
			echo "$notebook failed and is left as it was." >&2
			exit 1
		fi
		go run ./notebooks/internal/tidy "$scratch/executed.ipynb" "$notebook"
	done
}

case ${1-} in
open) shift && open_lab "$@" ;;
execute) shift && execute "$@" ;;
*) echo "usage: notebooks/lab.sh open [flags] | execute [notebooks]" >&2 && exit 2 ;;
esac
