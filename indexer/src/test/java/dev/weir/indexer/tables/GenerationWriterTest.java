package dev.weir.indexer.tables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.repo.Mst;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.Tid;
import dev.weir.lexicons.app.Bundled;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.tables.Layout;
import dev.weir.lexicons.tables.Table;
import dev.weir.storage.Prefix;
import dev.weir.storage.entries.LogEntry;
import dev.weir.storage.log.Batch;
import dev.weir.storage.log.Position;
import dev.weir.storage.log.ReaderOffsets;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Migrations;
import dev.weir.storage.postgres.PostgresAddress;
import dev.weir.testkit.TestServers;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The music app's likes on real PostgreSQL, with the log cut into batches by the test. */
class GenerationWriterTest {
    private static final AppPlan MUSIC = AppCompiler.compile(Bundled.apps().get("music"));
    private static final Table LIKES = MUSIC.tables().stream()
            .filter(table -> table.name().equals("likes"))
            .findFirst()
            .orElseThrow();
    private static final Instant START = Instant.parse("2025-01-01T00:00:00Z");
    private static final String A = "at://did:plc:artist/fm.plyr.track/a";
    private static final String B = "at://did:plc:artist/fm.plyr.track/b";
    private static final AtomicInteger SCHEMAS = new AtomicInteger();
    private static Database database;

    @BeforeAll
    static void connect() {
        PostgresAddress address = PostgresAddress.parse(TestServers.postgres());
        Prefix prefix = new Prefix(TestServers.newPrefix());
        Migrations.apply(address, prefix);
        database = Database.forWriting(address, prefix, "test", 2);
    }

    @AfterAll
    static void disconnect() {
        database.close();
    }

    private static final class Tables {
        final String schema = "generation_" + SCHEMAS.incrementAndGet();
        final long[] offsets = new long[2];

        final int slice;

        Tables() {
            this(GenerationWriter.SLICE_ROWS);
        }

        Tables(int slice) {
            this.slice = slice;
            database.run(sql -> {
                GenerationSchema.create(sql, schema, MUSIC);
                ReaderOffsets.load(sql, schema, offsets.length);
            });
        }

        boolean apply(int partition, List<LogEntry> entries) {
            Batch.Move move = new Batch.Move(
                    partition, offsets[partition], new Position(offsets[partition] + entries.size(), 0), true);
            boolean mayOwe = database.call(sql -> new GenerationWriter(schema, MUSIC, did -> partition, slice)
                            .apply(sql, new Batch(schema, entries, List.of(move)), null))
                    .mayOwe();
            offsets[partition] = move.to().offset();
            return mayOwe;
        }

        long doneBefore() {
            return database.call(sql -> ReaderOffsets.offsets(sql, schema)).get(0);
        }

        Map<String, Long> counts() {
            String counter = Layout.quote(
                    schema,
                    LIKES.feeds().stream()
                            .filter(feed -> feed.by() instanceof Key.Link)
                            .findFirst()
                            .orElseThrow()
                            .counter()
                            .sqlName());
            return database
                    .call(sql -> sql.list(
                            "SELECT key, n FROM " + counter, row -> Map.entry(row.getString(1), row.getLong(2))))
                    .stream()
                    .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
        }

        List<String> listed() {
            String visible = Layout.visible("", MUSIC.view("like").membership());
            return database.call(
                    sql -> sql.list("SELECT _uri FROM " + schema + ".likes WHERE " + visible, row -> row.getString(1)));
        }
    }

    private static Did account(int n) {
        return new Did("did:plc:u" + n);
    }

    private static RecordUri uri(int account, int key) {
        return RecordUri.parse("at://" + account(account) + "/fm.plyr.like/" + Tid.at(START.plusSeconds(key)));
    }

    private static LogEntry entry(RecordUri uri, Bytes block) {
        return new LogEntry.RecordEntry(
                uri, Tid.at(START), START.plusSeconds(1000).toEpochMilli(), block);
    }

    private static LogEntry like(RecordUri uri, String track, int second) {
        MapValue subject = MapValue.builder()
                .put("uri", track)
                .putText("cid", Mst.EMPTY_ROOT)
                .build();
        return entry(
                uri,
                DagCbor.encode(MapValue.builder()
                        .put("$type", "fm.plyr.like")
                        .put("subject", subject)
                        .put("createdAt", Datetimes.format(START.plusSeconds(second)))
                        .build()));
    }

    @ParameterizedTest
    @ValueSource(ints = {0b00, 0b01, 0b10, 0b11})
    void b3LikeUnlikeLikeCountsOnceAtEveryBatchBoundary(int cuts) {
        for (int secondKey : new int[] {1, 2}) {
            List<LogEntry> log = List.of(like(uri(0, 1), A, 1), entry(uri(0, 1), null), like(uri(0, secondKey), A, 2));
            Tables tables = new Tables();
            for (int from = 0, to = 1; to <= log.size(); to++) {
                if (to == log.size() || (cuts >> (to - 1) & 1) == 1) {
                    tables.apply(0, log.subList(from, to));
                    from = to;
                }
            }
            assertThat(tables.counts()).isEqualTo(Map.of(A, 1L));
            assertThat(tables.listed()).containsExactly(uri(0, secondKey).toString());
        }
    }

    @Test
    void b7TwoIndexersThatCountInOppositeOrdersNeitherDeadlockNorLoseALike() {
        Tables tables = new Tables();
        CyclicBarrier together = new CyclicBarrier(2);
        IntFunction<CompletableFuture<Void>> indexer = partition -> CompletableFuture.runAsync(
                () -> {
                    List<String> order = partition == 0 ? List.of(A, B) : List.of(B, A);
                    for (int batch = 0; batch < 50; batch++) {
                        List<LogEntry> entries = IntStream.range(100 * batch, 100 * batch + 100)
                                .mapToObj(n -> 2 * n + partition)
                                .flatMap(liker -> Stream.of(
                                        like(uri(liker, 1), order.get(0), 1), like(uri(liker, 2), order.get(1), 1)))
                                .toList();
                        assertThatCode(() -> together.await(1, TimeUnit.MINUTES))
                                .doesNotThrowAnyException();
                        tables.apply(partition, entries);
                    }
                },
                work -> new Thread(work).start());
        CompletableFuture.allOf(indexer.apply(0), indexer.apply(1)).join();
        assertThat(tables.counts()).isEqualTo(Map.of(A, 10_000L, B, 10_000L));
        assertThat(tables.listed()).hasSize(20_000);
    }

    @Test
    void aBatchThatAnotherIndexerHasAppliedChangesNothing() {
        Tables tables = new Tables();
        tables.apply(0, List.of(like(uri(0, 1), A, 1)));
        tables.offsets[0] = 0;
        assertThatThrownBy(() -> tables.apply(0, List.of(like(uri(1, 1), A, 1))))
                .hasMessageContaining("Another process has moved the offsets");
        assertThat(tables.counts()).isEqualTo(Map.of(A, 1L));
    }

    private record Like(RecordUri uri, String track, int second) {}

    @Test
    void aLargeAccountGoesBySlicesWhileOthersPassAndIsNotDoneUntilItsLast() {
        Tables tables = new Tables(10);
        tables.apply(
                0,
                IntStream.range(0, 35).mapToObj(n -> like(uri(0, n), A + n, 1)).toList());

        assertThat(tables.apply(0, List.of(new LogEntry.StatusEntry(account(0), AccountStatus.DEACTIVATED))))
                .isTrue();
        assertThat(tables.listed()).hasSize(25);
        tables.apply(0, List.of(like(uri(1, 1), B, 1)));
        assertThat(tables.listed()).hasSize(16).contains(uri(1, 1).toString());
        assertThat(tables.counts()).hasSize(16);
        tables.apply(0, List.of());
        assertThat(tables.doneBefore()).isEqualTo(35);

        tables.apply(0, List.of());
        assertThat(tables.counts()).isEqualTo(Map.of(B, 1L));
        assertThat(tables.doneBefore()).isEqualTo(37);
        assertThat(tables.apply(0, List.of())).isFalse();
    }

    @Test
    void aLargeAccountThatKeepsLeavingAndReturningHoldsUpNoOtherLargeOne() {
        Tables tables = new Tables(10);
        tables.apply(
                0,
                IntStream.range(0, 70)
                        .mapToObj(n -> like(uri(n % 2, n), A + n, 1))
                        .toList());
        tables.apply(0, List.of(new LogEntry.StatusEntry(account(0), AccountStatus.DEACTIVATED)));
        tables.apply(0, List.of(new LogEntry.StatusEntry(account(1), AccountStatus.DEACTIVATED)));

        for (int batch = 0; batch < 8; batch++) {
            AccountStatus status = batch % 2 == 0 ? AccountStatus.ACTIVE : AccountStatus.DEACTIVATED;
            tables.apply(0, List.of(new LogEntry.StatusEntry(account(0), status)));
        }

        assertThat(tables.listed()).isNotEmpty().allMatch(uri -> uri.startsWith("at://" + account(0) + "/"));
    }

    /** With slices of one or two rows, accounts leave and return while earlier changes of theirs are unfinished. */
    @ParameterizedTest(name = "history {0}, slices of {1}")
    @CsvSource({"1,500", "2,500", "3,500", "4,500", "5,500", "6,500", "7,1", "8,1", "9,2"})
    void afterEveryBatchOfAnyHistoryCountsAndListsAreThoseOfAPlainModel(long history, int slice) {
        Random random = new Random(history);
        Tables tables = new Tables(slice);
        Map<RecordUri, Like> likes = new HashMap<>();
        Set<Did> inactive = new HashSet<>();
        for (int batch = 0; batch < 60; batch++) {
            List<LogEntry> entries = new ArrayList<>();
            for (int left = 1 + random.nextInt(8); left > 0; left--) {
                RecordUri uri = uri(random.nextInt(3), random.nextInt(4));
                int roll = random.nextInt(10);
                if (roll == 0) {
                    boolean leaves = inactive.add(uri.did()) || !inactive.remove(uri.did());
                    entries.add(new LogEntry.StatusEntry(
                            uri.did(), leaves ? AccountStatus.DEACTIVATED : AccountStatus.ACTIVE));
                } else if (roll <= 3) {
                    likes.remove(uri);
                    entries.add(entry(uri, roll == 1 ? Bytes.wrap(new byte[] {1}) : null));
                } else {
                    Like like = new Like(uri, random.nextBoolean() ? A : B, random.nextInt(3));
                    likes.put(uri, like);
                    entries.add(like(uri, like.track(), like.second()));
                }
            }
            tables.apply(0, entries);
            assertThat(tables.counts().values().stream().mapToLong(n -> n).sum())
                    .isEqualTo(tables.listed().size());
            if (slice < GenerationWriter.SLICE_ROWS && batch % 4 != 3) {
                continue;
            }
            for (int slices = 0; tables.doneBefore() < tables.offsets[0]; slices++) {
                assertThat(slices).isLessThan(3 * 5);
                tables.apply(0, List.of());
            }
            Comparator<Like> age = Comparator.comparingInt(Like::second)
                    .thenComparing(like -> like.uri().toString());
            Collection<Like> winners = likes.values().stream()
                    .filter(like -> !inactive.contains(like.uri().did()))
                    .collect(Collectors.toMap(
                            like -> like.uri().did() + like.track(), like -> like, BinaryOperator.maxBy(age)))
                    .values();
            assertThat(tables.listed())
                    .containsExactlyInAnyOrderElementsOf(
                            winners.stream().map(like -> like.uri().toString()).toList());
            assertThat(tables.counts())
                    .isEqualTo(winners.stream().collect(Collectors.groupingBy(Like::track, Collectors.counting())));
        }
    }
}
