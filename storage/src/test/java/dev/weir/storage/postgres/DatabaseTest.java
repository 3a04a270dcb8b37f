package dev.weir.storage.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.weir.storage.Prefix;
import dev.weir.storage.catalog.SqlViews;
import dev.weir.storage.log.ReaderOffsets;
import dev.weir.testkit.TestServers;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DatabaseTest {
    private final PostgresAddress postgres = PostgresAddress.parse(TestServers.postgres());
    private final Prefix prefix = new Prefix(TestServers.newPrefix());

    @AutoClose
    private final Database database = Database.forWriting(postgres, prefix, "test", 1);

    @Test
    void failedWorkIsRolledBackAndTheSessionKeepsItsSettings() {
        Migrations.apply(postgres, prefix);
        assertThatThrownBy(() -> database.run(sql -> {
                    ReaderOffsets.load(sql, "reader", 1);
                    throw new IllegalStateException("no");
                }))
                .hasMessage("no");
        assertThat(database.<List<Long>>call(sql -> ReaderOffsets.offsets(sql, "reader")))
                .isEmpty();
    }

    @Test
    void tablesOfANewerWeirAreRefused() {
        Migrations.apply(postgres, prefix);
        database.run(sql -> sql.execute("""
                INSERT INTO flyway_schema_history (installed_rank, version, description, type, script, installed_by, execution_time, success)
                VALUES (999, '999', 'later', 'SQL', 'V999__later.sql', 'weir', 0, true)"""));
        assertThatThrownBy(() -> Migrations.apply(postgres, prefix)).hasMessageContaining("written by a newer Weir");
    }

    @Test
    void aTransactionThatFallsSilentLosesItsLocks() {
        Migrations.apply(postgres, prefix);
        try (Database freezing = Database.forWriting(postgres, prefix, "freezing", 1, Duration.ofMillis(200))) {
            assertThatThrownBy(() -> freezing.run(sql -> {
                        new SqlViews(sql).locked();
                        database.run(other -> {
                            other.execute("SET LOCAL lock_timeout = '30s'");
                            new SqlViews(other).locked();
                        });
                    }))
                    .hasStackTraceContaining("idle-in-transaction");
        }
    }

    @Test
    void aLockHasOneHolderUntilItIsClosed() {
        try (SessionLock second = database.lock("job")) {
            try (SessionLock first = database.lock("job")) {
                assertThat(first.tryAcquire()).isTrue();
                assertThat(second.tryAcquire()).isFalse();
            }
            await().until(second::tryAcquire);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            postgres://ana:s%40c+r%et@db:5433/app?sslmode=require | postgresql://db:5433/app | s@c+r%et
            ' postgresql://ana:p@ss@db '                          | postgresql://db/         | p@ss
            jdbc:postgresql://db/app?user=ana&password=secret     | postgresql://db/app      |
            """)
    void anAddressIsReadAsPeopleWriteItAndShownWithoutItsPassword(String text, String shown, String password) {
        PostgresAddress address = PostgresAddress.parse(text);
        assertThat(address).hasToString(shown);
        assertThat(address.properties("test").getProperty("password")).isEqualTo(password);
    }
}
