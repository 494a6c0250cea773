#!/usr/bin/env bash
# What action.yml runs: gets jpcheck, puts it on the job's PATH, and runs the gate.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
version=$(sed -n 's/^project(jpcheck VERSION \([0-9.]*\).*/\1/p' "$root/CMakeLists.txt")
# By the action's folder, so that two uses in a job share a program only if they name one version.
prefix=$RUNNER_TEMP/jpcheck-$(cksum <<<"$root" | cut -d ' ' -f 1)

refuse() {
    echo "::error title=jpcheck::$1"
    exit 2
}

# Only at the release's own tag is its program the one that this checkout would build.
download() {
    local tarball
    tarball=jpcheck-$version-$(uname -s)-$(uname -m).tar.gz
    [[ ${ACTION_REF-} == "v$version" ]] &&
        curl --fail --silent --show-error --location --retry 3 --output "$prefix/$tarball" \
            "$GITHUB_SERVER_URL/$ACTION_REPOSITORY/releases/download/v$version/$tarball" &&
        tar -xzf "$prefix/$tarball" --strip-components=1 -C "$prefix"
}

# The environment's own bin/ stays off the PATH, where its python3 would hide the job's.
build() {
    echo "Building jpcheck $version, as there is no release to download for this ref and machine."
    python3 -m venv "$prefix/venv" &&
        "$prefix/venv/bin/pip" install --quiet --disable-pip-version-check "$root" &&
        cp "$prefix/venv/bin/jpcheck" "$prefix/bin/"
}

command=${INPUT_COMMAND:-run}
if [[ $command != none && -z ${INPUT_IMPL-}${INPUT_ADAPTER-}${INPUT_EXE-} ]]; then
    # jpcheck would judge its own reference, and pass.
    refuse "name what to judge, with the input impl, adapter or exe"
fi

if [[ ! -x $prefix/bin/jpcheck ]]; then
    mkdir -p "$prefix/bin"
    download || build || refuse "jpcheck $version could not be downloaded or built"
    echo "$prefix/bin" >>"$GITHUB_PATH"
fi
export PATH=$prefix/bin:$PATH
jpcheck --version

if [[ -n ${INPUT_IMPL-} ]]; then
    IFS=, read -ra names <<<"$INPUT_IMPL"
    jpcheck impl install -- "${names[@]}"
fi
if [[ $command == none ]]; then exit 0; fi

arguments=("$command")
for name in IMPL ADAPTER EXE SPEC BASELINE OUT; do
    input=INPUT_$name
    if [[ -n ${!input-} ]]; then arguments+=("--$(tr '[:upper:]' '[:lower:]' <<<"$name")=${!input}"); fi
done
# xargs splits words as a shell does, and runs nothing that they hold.
words=$(xargs printf '%s\n' <<<"${INPUT_OPTIONS-}") || refuse "options has a quote that is not closed"
while IFS= read -r word; do
    if [[ -n $word ]]; then arguments+=("$word"); fi
done <<<"$words"
exec jpcheck "${arguments[@]}"
