name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 90

    # `make check` compares the committed SPIR-V with what Debian 12's glslc makes.
    container:
      image: debian:12
      options: --init

    steps:
      # Without git, the checkout is not a repository, and build/check finds no files.
      # build/setup installs everything else that the tests need.
      - name: Install git and make
        run: |
          apt-get update -qq
          apt-get install -qq -y --no-install-recommends ca-certificates git make

      - uses: actions/checkout@v5
        with:
          persist-credentials: false

      # The runner's user owns the checkout, and the container's steps run as root.
      - name: Let git read the checkout
        run: git config --global --add safe.directory "$GITHUB_WORKSPACE"

      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod

      # For the independent file readers in build/readers.
      - uses: actions/setup-node@v5
        with:
          node-version: 20

      - name: Test and check
        run: .ci/run
