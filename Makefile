# build/setup installs what a target lacks, and says so.
export CGO_ENABLED ?= 1

.PHONY: build viewer demo view test check generate cross test-platforms test-slurm release peers

build:
	CGO_ENABLED=0 go build -o bin/voxkiln ./cmd/voxkiln

viewer:
	@build/setup view
	go build -o bin/voxkiln-view ./cmd/voxkiln-view

demo: build
	@build/setup run
	@mkdir -p out
	bin/voxkiln voxelize assets/demo.glb -o out/demo.vox -o out/demo.png

view: viewer
	bin/voxkiln-view

test:
	@build/setup test
	@build/test

check:
	@build/setup test
	@build/check

generate:
	@build/setup test
	go generate ./...

cross:
	@for os in linux windows darwin; do for arch in amd64 arm64; do \
		echo "building for $$os/$$arch"; CGO_ENABLED=0 GOOS=$$os GOARCH=$$arch go build -o /dev/null ./cmd/voxkiln || exit 1; \
	done; done
	@for os in windows darwin; do \
		echo "vetting for $$os"; CGO_ENABLED=0 GOOS=$$os go vet ./... || exit 1; \
	done

# JOBS may name some of the scripts in build/platforms.
test-platforms:
	@build/setup platforms
	@build/test-platforms $(JOBS)

test-slurm: build
	@build/setup slurm
	build/slurm/test

release:
	@build/setup release
	build/release

peers: build
	@build/setup peers
	go build -o bin/peerbench ./tools/peerbench
	$(CXX) -std=c++17 -O3 -march=native -o bin/openvdb-peer tools/peerbench/openvdb/peer.cpp -lopenvdb -ltbb
