#!/bin/sh
# Usage: run-tests.sh JOBS TEST...
# Runs cmocka programs and shell scripts side by side, shows the output of those that fail, and adds up.
# A script counts as one test, and is skipped if it exits with 77.
set -eu

# Reports on one test, and leaves "passed failed skipped" in a file of the results folder.
run_one() {
    log=$(mktemp "$results/XXXXXX")
    started=$(date +%s)
    status=0
    case $1 in
    *.sh) timeout 900 sh "$1" >"$log" 2>&1 </dev/null || status=$? ;;
    *) timeout 900 "$1" >"$log" 2>&1 </dev/null || status=$? ;;
    esac
    passed=$(grep -c '^\[       OK \]' "$log" || true)
    failed=$(sed -n 's/^\[  FAILED  \] \([0-9]*\) test.*/\1/p' "$log" | awk '{n += $1} END {print n + 0}')
    skipped=$(sed -n 's/^\[  SKIPPED \] \([0-9]*\) test.*/\1/p' "$log" | awk '{n += $1} END {print n + 0}')
    case $1:$status in
    *.sh:0) passed=1 ;;
    *.sh:77) skipped=1 ;;
    *:0) ;;
    *) [ "$failed" -gt 0 ] || failed=1 ;;
    esac
    echo "$passed $failed $skipped" >"$log.count"

    verdict=ok
    [ "$passed" -gt 0 ] || verdict=skip
    [ "$failed" -eq 0 ] || { verdict=FAIL && cat "$log"; }
    printf '  %-5s %s (%d s)\n' "$verdict" "$1" "$(($(date +%s) - started))"
}

if [ "$1" = --one ]; then
    results=$2
    run_one "$3"
    exit
fi

jobs=$1
shift
results=$(mktemp -d)
trap 'rm -rf "$results"' EXIT
: >"$results/none.count"
printf '%s\n' "$@" | xargs -r -n 1 -P "$jobs" sh "$0" --one "$results"
cat "$results"/*.count | awk '
    {passed += $1; failed += $2; skipped += $3}
    END {printf "%d passed, %d failed, %d skipped\n", passed, failed, skipped; exit failed > 0}'
