name: Release
on:
  release:
    types: [published]
permissions:
  contents: write
jobs:
  packages:
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.runner }}
    container: debian:12
    env:
      TAG: ${{ github.event.release.tag_name }}
    steps:
      # The archive has the source of the newest C library only, hence the upgrade.
      - run: apt-get update && apt-get upgrade -y && apt-get install -y ca-certificates gh git
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$PWD"
      - run: ./dev package --sources
      - name: The program has the tag's version, and passes its own suite
        run: |
          test "$(build/static/prefix/bin/jpcheck --version)" = "jpcheck ${TAG#v}"
          build/static/prefix/bin/jpcheck run
      - run: gh release upload "$TAG" build/packages/* --clobber
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
