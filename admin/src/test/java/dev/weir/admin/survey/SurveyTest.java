package dev.weir.admin.survey;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.admin.Metrics;
import dev.weir.storage.Prefix;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.PostgresAddress;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SurveyTest {
    @Test
    void aDatabaseThatNeverAnswersIsDownAndAMissingFolderIsUnknown(@TempDir Path folder) throws IOException {
        PrometheusMeterRegistry registry = Metrics.newRegistry();
        ServerSocket mute = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        PostgresAddress address =
                PostgresAddress.parse("postgresql://weir:none@127.0.0.1:" + mute.getLocalPort() + "/weir");
        try (Database database = Database.forReading(address, new Prefix("weir"), "survey", 1);
                mute; // closed before the pool, which would wait for it
                Survey survey = new Survey(registry, folder.resolve("missing"))) {
            survey.watch("primary", database);
            assertThat(registry.scrape().lines())
                    .contains("weir_postgres_up{server=\"primary\"} 0.0", "weir_disk_free_bytes{disk=\"local\"} NaN");
        }
    }
}
