package dev.weir.sandbox.host;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.HttpServer;
import dev.weir.queryapi.http.Response;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LastPortTest {
    @Test
    void thePortIsKeptUnlessItIsTaken(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("port"), "damaged");
        Handler nothing = request -> Response.noContent();
        int port;
        try (HttpServer first = LastPort.serve(file, nothing)) {
            port = first.port();
        }
        try (HttpServer again = LastPort.serve(file, nothing);
                HttpServer beside = LastPort.serve(file, nothing)) {
            assertThat(again.port()).isEqualTo(port);
            assertThat(beside.port()).isNotEqualTo(port);
        }
    }
}
