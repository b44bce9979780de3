# shellcheck shell=bash
# Runs tests of the validation module in a chosen JVM. Sourced by .ci/widths and .ci/arm.

# run_suite JAVA TESTS EXPECTED [FLAG...] also fails unless the vector backend says that it ran as EXPECTED.
run_suite() {
  local java=$1 tests=$2 expected=$3 output status=0
  shift 3
  output=$(mvn -B --no-transfer-progress -Plong -pl validation -am test -Dwidths.skip=true -Djvm="$java" -Dtest="$tests" \
    -Dsurefire.failIfNoSpecifiedTests=false -Dtest.flags="--add-modules jdk.incubator.vector $*" 2>&1) || status=$?
  if [ "$status" != 0 ] || ! grep "^ran vector on .*$expected" <<<"$output"; then
    echo "$output"
    echo "ci: the tests failed, or the vector backend did not run with: $expected" >&2
    return 1
  fi
  grep 'Tests run:' <<<"$output" | tail -n 1
}
