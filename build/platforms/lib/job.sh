# shellcheck shell=bash
# What the jobs share. A job sources this first. It then stands in the repository, $root,
# and has an empty folder, $work, which goes when the job ends.
set -Eeuo pipefail
trap 'echo "FAIL: exit code $? from: $BASH_COMMAND" >&2' ERR
cd "$(dirname "${BASH_SOURCE[0]}")/../../.."
root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The loader prefers this variable to VK_ICD_FILENAMES, by which the jobs choose a driver.
unset VK_DRIVER_FILES VOXKILN_CORPUS VOXKILN_VK_MODE
export VK_ICD_FILENAMES=/usr/share/vulkan/icd.d/lvp_icd.x86_64.json

fail() {
	echo "FAIL: $*" >&2
	exit 1
}

# The command for this machine, with whose results the others' are compared.
native=$root/bin/platforms/voxkiln
build_native() { CGO_ENABLED=0 go build -C "$root" -o "$native" ./cmd/voxkiln; }

# want_same WHAT FILE FILE
want_same() {
	cmp "$2" "$3" || fail "$1"
	echo "ok: $1"
}

# want_json WHAT FILE CONDITION, where CONDITION is in the language of jq.
want_json() {
	local holds
	holds=$(jq "$3" "$2")
	[[ $holds == true ]] || fail "$1: $3 does not hold of $(cat "$2")"
	echo "ok: $1"
}

# go_test ARGUMENT... is go test, except that it fails if a package runs no test.
# Go's cache of results does not know which driver ran, so it is off.
go_test() {
	go test -C "$root" -count=1 "$@" | tee "$work/go-test.log"
	if grep -q 'no tests to run' "$work/go-test.log"; then
		fail "a package ran no test"
	fi
}

# run_requested_test JOB PACKAGE TEST runs a test that only runs when that job asks for it.
# go test also succeeds if the test is skipped.
run_requested_test() {
	VOXKILN_PLATFORM=$1 go_test -v -run "^$3\$" "$2"
	grep -q "^--- PASS: $3 " "$work/go-test.log" || fail "$3 did not run"
}
