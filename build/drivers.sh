# shellcheck shell=bash
# Finds the manifests of the two drivers that the tests run on. Source it in the repository's root.

first_file() {
	for path; do [[ -f $path ]] && echo "$path" && return; done
	return 1
}

find_lavapipe() {
	first_file "/usr/share/vulkan/icd.d/lvp_icd.$(uname -m).json" /usr/share/vulkan/icd.d/lvp_icd.json || {
		echo "lavapipe is missing: run build/setup test" >&2
		return 1
	}
}

find_swiftshader() {
	first_file "${VOXKILN_SWIFTSHADER:-}" {/usr/lib/chromium,"$PWD"/bin/swiftshader,/opt/google/chrome}/vk_swiftshader_icd.json || {
		echo "SwiftShader is missing: install Chrome or Chromium, or set VOXKILN_SWIFTSHADER to its vk_swiftshader_icd.json" >&2
		return 1
	}
}
