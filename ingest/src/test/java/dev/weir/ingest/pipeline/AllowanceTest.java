package dev.weir.ingest.pipeline;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.Tid;
import dev.weir.ingest.ledger.Holdings;
import dev.weir.storage.entries.LogEntry;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Against a plain set of records, with a ledger that lags at random and lanes that are loaded anew. */
class AllowanceTest {
    private static final Tid REV = Tid.at(Instant.EPOCH);
    private static final Bytes BLOCK = Bytes.wrap(new byte[1]);

    private final List<LogEntry> log = new ArrayList<>();
    private final Set<RecordUri> ledger = new HashSet<>();
    private AtomicLong recordsBefore = new AtomicLong();
    private int read;
    private int lookups;

    private static LogEntry.RecordEntry change(int key, boolean isPut) {
        return new LogEntry.RecordEntry(
                RecordUri.parse("at://did:plc:ana/com.example.note/" + key), REV, 0, isPut ? BLOCK : null);
    }

    private Allowance load(long limit) {
        readUpTo(log.size());
        return new Allowance(limit, ledger.size(), offset -> read >= offset, asked -> {
            lookups++;
            return new Holdings(
                    ledger.size(), asked.stream().filter(ledger::contains).collect(toSet()));
        });
    }

    private void readUpTo(int offset) {
        for (; read < offset; read++) {
            LogEntry.RecordEntry record = (LogEntry.RecordEntry) log.get(read);
            ledger.remove(record.uri());
            if (record.block() != null) {
                ledger.add(record.uri());
            }
        }
    }

    private List<RecordUri> write(Allowance allowance, List<LogEntry.RecordEntry> changes) {
        Allowance.Admitted admitted = allowance.admit(List.copyOf(changes), recordsBefore);
        log.addAll(admitted.entries());
        recordsBefore = new AtomicLong(log.size());
        allowance.noteWritten(admitted.entries(), recordsBefore);
        return admitted.leftOut();
    }

    @ParameterizedTest(name = "history {0}")
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void exactlyTheNewRecordsPastTheLimitAreLeftOut(long seed) {
        Random random = new Random(seed);
        Set<RecordUri> expected = new HashSet<>();
        Allowance allowance = load(20);
        for (int step = 0; step < 3000; step++) {
            List<LogEntry.RecordEntry> changes = random.ints(random.nextInt(6), 0, 40)
                    .distinct()
                    .mapToObj(key -> change(key, random.nextInt(5) < 3))
                    .toList();
            changes.stream().filter(change -> change.block() == null).forEach(change -> expected.remove(change.uri()));
            List<RecordUri> tooMany = new ArrayList<>();
            changes.stream()
                    .filter(change -> change.block() != null && !expected.contains(change.uri()))
                    .forEach(change -> (expected.size() < 20 ? expected : tooMany).add(change.uri()));

            assertThat(write(allowance, changes)).isEqualTo(tooMany);

            readUpTo(Math.min(log.size(), read + random.nextInt(4)));
            allowance = random.nextInt(50) == 0 ? load(20) : allowance;
        }
        readUpTo(log.size());
        assertThat(ledger).isEqualTo(expected);
    }

    @Test
    void theLedgerIsAskedOnlyWhenWritesAddUpToTheLimit() {
        long limit = Allowance.NEAR + 1000;
        Allowance allowance = load(limit);
        for (long update = 0; update < 2 * limit + 10; update++) {
            assertThat(write(allowance, List.of(change(1, true)))).isEmpty();
            readUpTo(log.size() - 1);
        }
        assertThat(lookups).isEqualTo(2);
    }
}
