# shellcheck shell=sh disable=SC2154
# Finding Java and starting Weir in it, for ./weir and for the archive's bin/weir. They set $java_wanted first.

# Every JRE has these. Only a runtime that was cut down with jlink can lack one.
needed_modules='java.compiler java.desktop java.logging java.management java.naming java.security.jgss java.security.sasl java.sql jdk.crypto.ec jdk.management jdk.unsupported jdk.zipfs'

# fail MESSAGE
fail() {
  printf 'weir: %s\n' "$1" >&2
  exit 1
}

# Sets $java, $java_major and $java_modules, or says what is wrong with the Java that there is.
find_java() {
  # In the plain C locale, Java cannot name a file that is not ASCII.
  case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in C | POSIX) export LC_ALL=C.UTF-8 ;; esac
  if [ -n "${JAVA_HOME:-}" ]; then
    java=$JAVA_HOME/bin/java
    [ -x "$java" ] || fail "JAVA_HOME is $JAVA_HOME, which has no bin/java. Unset it, or point it at $java_wanted."
  else
    java=$(command -v java) || fail "Java is missing. Install $java_wanted."
  fi
  describe_java
  java_major=${java_version#1.}
  java_major=${java_major%%[!0-9]*}
  [ "${java_major:-0}" -ge 17 ] ||
    fail "$java is Java $java_version, which is too old. Install $java_wanted, or point JAVA_HOME at one."
  lacking=
  for module in $needed_modules; do
    case $java_modules in *" $module "*) ;; *) lacking="$lacking $module" ;; esac
  done
  [ -z "$lacking" ] || fail "$java lacks these modules:$lacking. Add them with jlink, or install $java_wanted."
}

# Sets $java_version and $java_modules: from the runtime's file "release" if it can, since asking Java takes a while.
describe_java() {
  java_version='' java_modules=''
  release=$(readlink -f "$java" 2>/dev/null) || release=$java
  release=${release%/bin/java}/release
  if [ -r "$release" ]; then
    while IFS='="' read -r key _ value _; do
      case $key in JAVA_VERSION) java_version=$value ;; MODULES) java_modules=" $value " ;; esac
    done <"$release"
  fi
  if [ -z "$java_version" ] || [ -z "$java_modules" ]; then
    said=$("$java" -version 2>&1) || fail "$java does not run. Install $java_wanted, or point JAVA_HOME at one. It said: $said"
    java_version=$(printf '%s\n' "$said" | sed -n 's/^[a-z]* version "\([^"]*\)".*/\1/p')
    [ -n "$java_version" ] || fail "$java does not tell its version. Install $java_wanted, or point JAVA_HOME at one."
    java_modules=" $("$java" --list-modules 2>/dev/null | sed 's/@.*//' | tr '\n' ' ')"
  fi
}

# become_weir JARS WORD...: replaces this process with the JVM.
become_weir() {
  class_path=$1
  shift
  case $class_path in *:*) fail "Java cannot load $class_path, since it reads a colon as the end of a path. Rename that folder." ;; esac
  # WEIR_JAVA_OPTS comes last, so it overrides. A heap size or a collector in it replaces ours, since they would clash.
  # Room in the old generation makes full collections rare, and each stops all answers. The demo saves the memory instead.
  if [ "${1:-}" = demo ]; then least=288m; else least=448m; fi
  case ${WEIR_JAVA_OPTS:-} in *-Xm[xsn]* | *RAMPercentage*) heap= ;; *) heap="-Xms$least -Xmn160m -Xmx1g -XX:MetaspaceSize=128m" ;; esac
  case ${WEIR_JAVA_OPTS:-} in *-XX:+Use*GC*) collector= ;; *) collector=-XX:+UseSerialGC ;; esac
  # On few cores the compiler competes with the work. With less inlining it takes half the time.
  compiler='-XX:FreqInlineSize=80 -XX:InlineSmallCode=800'
  case ${1:-} in run | demo) ;; *) heap='' compiler=-XX:TieredStopAtLevel=1 ;; esac # the others end too soon to gain
  # Later Javas warn of how the libraries use memory.
  if [ "$java_major" -ge 24 ]; then unsafe=--sun-misc-unsafe-memory-access=allow; else unsafe=; fi
  if [ -t 2 ] && [ "${TERM:-dumb}" != dumb ]; then terminal=true; else terminal=false; fi
  if [ -t 0 ]; then keyboard=true; else keyboard=false; fi
  # An archive that another Java has made is passed over in silence.
  if [ -f "$class_path/classes.jsa" ]; then archive=-XX:SharedArchiveFile=$class_path/classes.jsa; else archive=-Xshare:auto; fi
  # Java 17 can crash if a profiler or an agent watches while it loads a class from our archive.
  case "${WEIR_JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-}" in
    *FlightRecord* | *-javaagent:* | *-agentlib:* | *-agentpath:*) archive=-Xshare:auto ;;
  esac
  set -f
  # shellcheck disable=SC2086 # the options are meant to be split into words
  exec "$java" "$archive" -Xlog:cds*=off $heap $collector $compiler $unsafe -XX:+ExitOnOutOfMemoryError \
    --enable-native-access=ALL-UNNAMED ${WEIR_JAVA_OPTS:-} -Dweir.terminal=$terminal -Dweir.keyboard=$keyboard \
    -cp "$class_path/*" dev.weir.cli.Main "$@"
}
