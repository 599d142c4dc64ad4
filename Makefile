# Everything is installed under .local/, so no step needs root.
LOCAL := $(CURDIR)/.local
export R_LIBS := $(LOCAL)/library$(if $(R_LIBS),:$(R_LIBS))
JOBS ?= 2

.PHONY: demo test install generate bench bench-quick sanitize clean

demo: install
	Rscript tools/demo.R "$(LOCAL)/demo.png"

test: install
	Rscript tools/dependencies.R test
	Rscript tools/test.R

install:
	mkdir -p "$(LOCAL)/library"
	Rscript tools/dependencies.R run
	MAKEFLAGS=-j$(JOBS) R CMD INSTALL --library="$(LOCAL)/library" .

generate:
	mkdir -p "$(LOCAL)/library"
	Rscript tools/dependencies.R develop
	Rscript tools/generate.R

bench: install
	Rscript tools/dependencies.R test
	Rscript bench/all.R

bench-quick: install
	Rscript bench/quick.R

sanitize:
	mkdir -p "$(LOCAL)/library"
	Rscript tools/dependencies.R test
	MAKEFLAGS=-j$(JOBS) bash tools/sanitize.sh "$(LOCAL)/sanitize"

clean:
	rm -rf "$(LOCAL)" src/*.o src/*/*.o src/*.so
