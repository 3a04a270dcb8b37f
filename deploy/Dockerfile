# From the top of a checkout or of an unpacked archive: docker build -f deploy/Dockerfile -t weir .

FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/root/.m2 \
    set -eu; \
    mkdir /opt/weir; \
    if [ -f pom.xml ]; then \
      mvn --batch-mode --no-transfer-progress --projects cli --also-make -Dmaven.test.skip=true package; \
      tar --extract --file cli/target/weir-*.tar.gz --strip-components 1 --directory /opt/weir; \
    else \
      cp -R bin lib apps examples LICENSE /opt/weir; \
      chmod -R a+rX /opt/weir; \
    fi

# Not Alpine: the native signature library needs glibc.
FROM eclipse-temurin:17-jre-noble
# PostgreSQL's programs are for the embedded server, so that the image also runs by itself.
RUN set -eu; \
    mkdir /etc/postgresql-common; \
    echo 'create_main_cluster = false' >/etc/postgresql-common/createcluster.conf; \
    apt-get update; \
    DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends curl postgresql-16; \
    rm -rf /var/lib/apt/lists/*; \
    groupadd --gid 10001 weir; \
    useradd --uid 10001 --gid weir --home-dir /var/lib/weir --no-create-home --shell /usr/sbin/nologin weir; \
    install --directory --owner weir --group weir --mode 0700 /var/lib/weir; \
    ln -s /opt/weir/bin/weir /usr/local/bin/weir
COPY --from=build /opt/weir /opt/weir

USER 10001:10001
# The data folder is then /var/lib/weir/data, and the demo's /var/lib/weir/demo.
ENV XDG_DATA_HOME=/var/lib
ENV WEIR_HOST=0.0.0.0
VOLUME /var/lib/weir
EXPOSE 8080 8081
HEALTHCHECK --interval=15s --timeout=5s --start-period=2m \
  CMD curl --fail --silent --show-error --noproxy '*' "http://127.0.0.1:${WEIR_ADMIN_PORT:-8081}/ready" || exit 1
ENTRYPOINT ["/opt/weir/bin/weir"]
CMD ["run"]
