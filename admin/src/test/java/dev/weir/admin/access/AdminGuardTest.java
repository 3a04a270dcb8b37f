package dev.weir.admin.access;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.data.Bytes;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AdminGuardTest {
    private static final AdminPassword PASSWORD = new AdminPassword("sésame: open");
    private static final List<String> PATHS = List.of("/status", "/metrics", "/records", "/sql", "/nothing");

    private final MeterRegistry registry = new SimpleMeterRegistry();
    private final Handler open = new AdminGuard(request -> Response.noContent(), null, registry);
    private final Handler locked = new AdminGuard(request -> Response.noContent(), PASSWORD, registry);

    /** The headers are NAME=VALUE, with bars between them. */
    private static int status(Handler guard, String path, String headers) {
        Map<String, String> named = Stream.of(headers.split("\\|", -1))
                .map(header -> header.split("=", 2))
                .collect(Collectors.toMap(header -> header[0], header -> header[1]));
        try {
            Request request = new Request("GET", path, Map.of(), named, Bytes.wrap(new byte[0]));
            guard.admit(request, InetAddress.getLoopbackAddress());
            return guard.handle(request).status();
        } catch (HttpError e) {
            return e.toResponse().status();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "host=127.0.0.1:8081",
                "host=LocalHost:19000",
                "host=[::1]:8081",
                "host=weir.localhost",
                "accept=*/*",
                "host=localhost:8081|sec-fetch-site=none",
                "host=localhost:8081|sec-fetch-site=same-origin|origin=http://localhost:8081"
            })
    void toolsTunnelsAndTheOperatorsOwnTabPass(String headers) {
        assertThat(status(open, "/status", headers)).isEqualTo(204);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "host=page.test:8081",
                "host=page.test:8081|origin=http://page.test:8081|sec-fetch-site=same-origin",
                "host=127.0.0.1.page.test",
                "host=localhost.page.test",
                "host=notlocalhost",
                "host=localhost, page.test",
                "host=localhost:8081|origin=https://page.test",
                "host=localhost:8081|origin=http://localhost:3000",
                "host=localhost:8081|origin=null",
                "host=localhost:8081|sec-fetch-site=cross-site",
                "host=localhost:8081|sec-fetch-site=same-site"
            })
    void otherSitesAreRefusedOnEveryRoute(String headers) {
        Stream.concat(PATHS.stream(), Stream.of("/health", "/ready"))
                .forEach(path -> assertThat(status(open, path, headers)).isEqualTo(403));
    }

    @Test
    void thePasswordOpensAnyNameButNotToOtherSites() {
        String signed = "host=ingest:8081|authorization=" + PASSWORD.authorization();
        assertThat(status(locked, "/metrics", signed)).isEqualTo(204);
        assertThat(status(locked, "/metrics", signed.replace("Basic", "basic"))).isEqualTo(204);
        assertThat(status(locked, "/sql", signed + "|origin=https://page.test")).isEqualTo(403);
        assertThat(registry.counter("weir.admin.refusals", "reason", "origin").count())
                .isEqualTo(1);
    }

    @Test
    void onlyProbesNeedNoPassword() {
        String other = new AdminPassword("sésame: ope").authorization();
        for (String guess : List.of("", "Basic", "Basic ", "Basic !", "Bearer sésame: open", other)) {
            String headers = "host=localhost|authorization=" + guess;
            PATHS.forEach(path -> assertThat(status(locked, path, headers)).isEqualTo(401));
        }
        assertThat(status(locked, "/health", "host=ingest:8081")).isEqualTo(204);
        assertThat(status(locked, "/ready", "host=ingest:8081")).isEqualTo(204);
    }
}
