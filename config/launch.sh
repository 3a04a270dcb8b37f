# shellcheck shell=sh disable=SC2154
# Building from the sources, for ./weir and bench/run. They set $root to the checkout first.

java_wanted='a JDK 17 or later (on Debian or Ubuntu: apt-get install default-jdk-headless maven)'
# shellcheck source=config/java.sh
. "$root/config/java.sh"

require_build_tools() {
  case $java_modules in *' jdk.compiler '*) ;; *) fail "$java has no compiler. Install $java_wanted, or set JAVA_HOME." ;; esac
  command -v mvn >/dev/null ||
    fail "Maven is missing. Install it (on Debian or Ubuntu: apt-get install maven)."
}

# A checksum of every file that goes into a build, and of its name. Times would be fooled by a checkout.
checksum_sources() {
  (cd "$root" && find pom.xml .mvn ./*/pom.xml ./*/src/main lexicons/apps lexicons/core -type f -exec cksum {} + |
    LC_ALL=C sort | cksum | tr ' ' -)
}

# build MODULE: sets $jars to a folder with all of that module's jars. Each state of the sources gets a folder of its
# own, which appears whole, so a build never changes the jars of a Weir that is running.
build() {
  builds=$root/target/builds
  jars=$builds/$1-$(checksum_sources)
  [ ! -d "$jars" ] || return 0
  require_build_tools
  { mkdir -p "$builds" && [ -w "$builds" ]; } 2>/dev/null ||
    fail "It must be built, and $(id -un) cannot write to $builds. Run it once as the owner, or use a copy of your own."
  (
    if command -v flock >/dev/null; then flock 9; fi
    [ ! -d "$jars" ] || exit 0
    echo "Building Weir. The first time, this fetches its libraries and takes a minute or two." >&2
    rm -rf "$root"/*/target/quick "$builds/draft"
    if ! (cd "$root" && MAVEN_OPTS="-XX:+UseSerialGC ${MAVEN_OPTS:-}" \
      mvn --batch-mode --quiet -Dquick --projects "$1" --also-make package) >"$builds/log" 2>&1 </dev/null 9>&-; then
      cat "$builds/log" >&2
      fail "The build failed."
    fi
    mv "$root/$1/target/quick/lib" "$builds/draft"
    cp "$root/$1"/target/quick/*.jar "$builds/draft"
    mv "$builds/draft" "$jars"
    [ "$1" != cli ] || archive_classes
    # A running JVM keeps its jars open, so it does not miss them. Only the newest three builds stay.
    # shellcheck disable=SC2012 # the names are our own
    (cd "$builds" && ls -dt "$1"-* | tail -n +4 | xargs rm -rf)
  ) 9>"$builds/lock"
}

# Lets the JVM archive the classes that a start loads, which saves a quarter of every start. Weir runs without that too.
archive_classes() {
  if "$java" -XX:ArchiveClassesAtExit="$jars/classes.draft" -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -Xmx1g \
    --enable-native-access=ALL-UNNAMED -cp "$jars/*" dev.weir.cli.Rehearsal >>"$builds/log" 2>&1 </dev/null 9>&-; then
    mv "$jars/classes.draft" "$jars/classes.jsa" || true
  fi
  rm -f "$jars/classes.draft"
}
