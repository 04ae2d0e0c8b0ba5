# shellcheck shell=bash disable=SC2154 # job.sh sets root and work
# Sets Wine up for a job, after job.sh: sourcing this makes Wine's drive, and has the job's
# end stop Wine. Wine hands Vulkan's calls to this machine's lavapipe.

export WINEPREFIX=$root/bin/platforms/wine
export WINEDEBUG=-all,err+virtual,err+module                  # only why a program cannot start
export WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe=' # no downloads, and no entries in the user's menus
export LC_ALL=C.UTF-8                                         # Wine decodes the names of files by the locale

# Debian's wine command prints advice about 32-bit programs. This one starts programs through
# wine64-preloader. Without that package, a start fails whenever Linux happens to put the heap
# at an address that Windows programs need.
wine=/usr/lib/wine/wine64

# stop_wine ends the programs of this prefix, and of no other.
stop_wine() {
	wineserver --kill || true # it fails if none is running
	wineserver --wait
}

finish_wine() {
	stop_wine
	jobs -p | xargs -r kill
	wait
	rm -rf "$work"
}
trap finish_wine EXIT

# make_prefix makes Wine's drive C:, unless it is there from the same Wine and shim.
make_prefix() {
	local shim=$root/build/platforms/lib/bcryptprimitives.c
	local recipe
	recipe="$("$wine" --version) $(sha256sum <"$shim")"
	if grep -qsxF "$recipe" "$WINEPREFIX/.made"; then
		return
	fi
	rm -rf "$WINEPREFIX"
	mkdir -p "$WINEPREFIX"
	DISPLAY='' "$wine" wineboot --init
	wineserver --wait
	x86_64-w64-mingw32-gcc -shared -Wall -Werror -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll" "$shim" -ladvapi32
	echo "$recipe" >"$WINEPREFIX/.made"
}

# start_display starts an X server, without which Wine has no Vulkan.
start_display() {
	local number
	mkfifo "$work/display"
	Xvfb -displayfd 3 -nolisten tcp -noreset 3>"$work/display" &
	read -r number <"$work/display"
	export DISPLAY=:$number
}

# start_wine keeps Wine's services up until the job ends. If a test started them, they
# would hold its pipes open.
start_wine() {
	wineserver --persistent
	"$wine" wineboot
}

# go_test_on_wine ARGUMENT... builds tests for Windows, and runs them.
go_test_on_wine() {
	# Wine 8 lacks the call by which os.RemoveAll deletes, so every t.TempDir would fail
	# its test. Go has a switch for the older call, which only its own packages can set.
	cat >"$work/delete.go" <<-'GO'
		package testing

		import "internal/syscall/windows"

		func init() { windows.TestDeleteatFallback = true }
	GO
	# A toolchain that Go has downloaded lies in the module cache, where it refuses overlays.
	local goroot=$root/bin/platforms/goroot
	ln -sfn "$(go env GOROOT)" "$goroot"
	jq -n --arg added "$goroot/src/testing/wine.go" --arg content "$work/delete.go" \
		'{Replace: {($added): $content}}' >"$work/overlay.json"
	GOROOT=$goroot PATH=$goroot/bin:$PATH CGO_ENABLED=0 GOOS=windows \
		go_test -overlay "$work/overlay.json" -exec "$wine" "$@"
}

make_prefix
