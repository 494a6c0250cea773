#!/usr/bin/env bash
# Builds the fuzz targets under the contract of OSS-Fuzz and ClusterFuzzLite: with $CC and $CFLAGS,
# linked by $CXX with $CXXFLAGS and $LIB_FUZZING_ENGINE, into $OUT, each with its seeds, dictionary
# and options. Arguments name the targets; the default is all that fuzz this project.
set -euo pipefail

: "${CC:?}" "${CXX:?}" "${LIB_FUZZING_ENGINE:?}" "${OUT:?}"
# They run a copy of this script in $SRC, and start it in the checkout.
for root in "$(dirname "${BASH_SOURCE[0]}")/../.." "${SRC:-.}/jpcheck" . ''; do
    if [[ -f $root/fuzz/targets/target.h ]]; then break; fi
done
root=$(cd -P "${root:?no checkout of jpcheck is here or in \$SRC/jpcheck}" && pwd)
tree=${WORK:-$root/build}/jpcheck
targets=("$@")
if ((${#targets[@]} == 0)); then
    targets=(parser ternary evaluator json suite reply baseline results)
fi

# $ORIGIN is for the loader: the machine that runs the targets may lack their shared libraries.
# shellcheck disable=SC2016
cmake -S "$root" -B "$tree" -G Ninja -DCMAKE_BUILD_TYPE=None -DBUILD_TESTING=OFF \
    -DCMAKE_C_FLAGS="${CFLAGS:-}" -DCMAKE_CXX_FLAGS="${CXXFLAGS:-}" \
    -DCMAKE_BUILD_RPATH='$ORIGIN/lib' -DJPCHECK_FUZZ_ENGINE="$LIB_FUZZING_ENGINE" \
    -DJPCHECK_FUZZ_SUBJECT="${JPCHECK_FUZZ_SUBJECT:-}"
cmake --build "$tree" --parallel "$(nproc)" --target enumerated_seeds "${targets[@]/#/fuzz_}"

mkdir -p "$OUT/lib"
for target in "${targets[@]}"; do
    # `install` replaces the file, so a fuzzer that is still running keeps its own.
    install "$tree/bin/fuzz_$target" "$OUT"
    ldd "$tree/bin/fuzz_$target" | awk '$1 ~ /^lib(cjson|unistring|uv)\./ { print $3 }' |
        xargs -r install -t "$OUT/lib"
done
python3 -B "$root/fuzz/targets/scripts/package.py" "$tree/bin/enumerated_seeds" "$OUT" "${targets[@]}"
