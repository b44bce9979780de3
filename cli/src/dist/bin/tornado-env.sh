# shellcheck shell=sh
# Finds the TornadoVM SDK, and the JDK 25 that it needs. Sourced by the scripts that build and start Dyad.

is_jdk_25() {
  grep -qs '^JAVA_VERSION="25[."]' "$1/release"
}

# Sets JAVA_HOME to a JDK 25 if one is installed.
use_jdk_25() {
  for jdk in "${JAVA_HOME:-}" "$(dirname "$(dirname "$(readlink -f "$(command -v java)")")")" \
    "${SDKMAN_DIR:-${HOME:-}/.sdkman}"/candidates/java/* /usr/lib/jvm/* /Library/Java/JavaVirtualMachines/*/Contents/Home; do
    if is_jdk_25 "$jdk"; then
      export JAVA_HOME="$jdk"
      return 0
    fi
  done
  return 1
}

# With the right SDK and a JDK 25, sets TORNADOVM_HOME, JAVA_HOME, tornado_argfile and tornado_modules; otherwise empties
# tornado_argfile. tornado_other is the version of an SDK that will not do.
use_tornado_sdk() {
  tornado_argfile=''
  sdk=${TORNADOVM_HOME:-${SDKMAN_DIR:-${HOME:-}/.sdkman}/candidates/tornadovm/current}
  tornado_other=$(sed -n '/^version=5\.2\./d; s/^version=//p' "$sdk/etc/tornado.release" 2>/dev/null) || true
  [ -z "$tornado_other" ] || return 0
  [ -f "$sdk/tornado-argfile" ] || [ -f "$sdk/tornado-argfile.template" ] || return 0
  use_jdk_25 || return 0
  export TORNADOVM_HOME="$sdk"
  # The SDK's own module path has the working folder, and libraries that would hide a program's.
  tornado_modules=$(printf '%s\n' "$sdk"/share/java/tornado/*.jar | grep -Ev '/(ejml|jmh|jopt|junit|log4j)-[^/]*$' | paste -sd: -)
  tornado_argfile=$sdk/tornado-argfile
  if [ ! -f "$tornado_argfile" ]; then
    # A freshly unpacked SDK has only the template, and may be read-only.
    tornado_argfile=${XDG_CACHE_HOME:-$HOME/.cache}/dyad/tornado-argfile
    mkdir -p "$(dirname "$tornado_argfile")"
    sed "s|\${TORNADOVM_HOME}|$(printf %s "$sdk" | sed 's/[&|\\]/\\&/g')|g" "$sdk/tornado-argfile.template" >"$tornado_argfile.$$"
    mv "$tornado_argfile.$$" "$tornado_argfile"
  fi
}
