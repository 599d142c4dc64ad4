#!/usr/bin/env bash
# Runs R CMD check --as-cran under conda-forge's current R and packages, which it installs into a
# folder of its own. Needs micromamba. Usage: bash tools/current-r.sh FOLDER
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "$1"
folder=$(cd "$1" && pwd)
unset R_LIBS R_LIBS_USER R_MAKEVARS_USER

packages=(r-base compilers make pandoc qpdf "r-ggplot2>=4"
  r-{rcpp,rcpparmadillo,sitmo,cli,rlang,generics,data.table,testthat,withr,knitr,rmarkdown,mass}
  r-{zoo,xts,tibble,readr,igraph,future.apply,jsonlite,lmtest,sandwich,urca,vars,haven,readxl,broom})
[ -d "$folder/env" ] || micromamba create -y -q -p "$folder/env" -c conda-forge "${packages[@]}"

cd "$folder"
rm -f varcause_*.tar.gz
run() { micromamba run -p "$folder/env" "$@"; }
run R --version | head -1
run R CMD build "$root"
# Tests that need a suggested package which is not installed skip themselves.
_R_CHECK_FORCE_SUGGESTS_=false _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false \
  run R CMD check --as-cran --no-manual varcause_*.tar.gz
! grep -E '^Status:.*(ERROR|WARNING)' varcause.Rcheck/00check.log
