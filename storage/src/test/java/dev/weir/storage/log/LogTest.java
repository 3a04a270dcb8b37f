package dev.weir.storage.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.labels.Label;
import dev.weir.atproto.labels.Subject;
import dev.weir.atproto.repo.Mst;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.Tid;
import dev.weir.storage.Prefix;
import dev.weir.storage.StorageException;
import dev.weir.storage.entries.HandleCheck;
import dev.weir.storage.entries.Head;
import dev.weir.storage.entries.LabelEffect;
import dev.weir.storage.entries.LogEntry;
import dev.weir.storage.entries.Takedown;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Migrations;
import dev.weir.storage.postgres.PostgresAddress;
import dev.weir.testkit.TestServers;
import java.net.URI;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LogTest {
    private static final Did DID = new Did("did:plc:ana");
    private static final Tid REV = new Tid("3lhhvdkcby3e2");
    private static final RecordUri URI = RecordUri.parse("at://did:plc:ana/a.b.c/1");
    private static final LogEntry RECORD = new LogEntry.RecordEntry(URI, REV, 1234, Bytes.wrap(new byte[] {1, 2}));

    private final KafkaAddress kafka = KafkaAddress.parse(TestServers.kafka());
    private final PostgresAddress postgres = PostgresAddress.parse(TestServers.postgres());
    private final Prefix prefix = new Prefix(TestServers.newPrefix());

    @AutoClose
    private Database database;

    @AutoClose
    private Log log;

    @BeforeEach
    void open() {
        Migrations.apply(postgres, prefix);
        database = Database.forWriting(postgres, prefix, "test", 2);
        log = Log.open(kafka, database, OptionalInt.of(2));
    }

    /** Everything after the reader's stored offsets, as one batch for each read. */
    private List<Batch> readToEnd(String name) {
        List<Long> ends = log.endOffsets();
        List<Batch> batches = new ArrayList<>();
        try (LogReader reader = log.reader(name, database)) {
            await().pollInSameThread().until(() -> {
                reader.read(Linger.NONE).ifPresent(batches::add);
                return ReaderOffsets.lag(reader.offsets(), ends) == 0;
            });
        }
        return batches;
    }

    private List<LogEntry> entries(String reader) {
        return readToEnd(reader).stream()
                .flatMap(batch -> batch.entries().stream())
                .toList();
    }

    private static Label label(Object subject, String value) {
        return Label.parse(MapValue.builder()
                .put("src", "did:web:labeler.example")
                .putText("uri", subject)
                .put("val", value)
                .put("cts", "2025-06-01T12:00:00Z")
                .put("sig", Bytes.wrap(new byte[64]))
                .build());
    }

    @Test
    void everyKindOfEntryReadsBackAsWritten() {
        byte[] incompressible = new byte[2_000_000];
        new Random(1).nextBytes(incompressible);
        List<LogEntry> written = List.of(
                RECORD,
                new LogEntry.RecordEntry(URI, REV, 1235, Bytes.wrap(new byte[0])),
                new LogEntry.RecordEntry(URI, REV, 1236, Bytes.wrap(incompressible)),
                new LogEntry.RecordEntry(URI, REV, 1237, null).receivedAt(1200),
                new LogEntry.HeadEntry(DID, Head.UNKNOWN),
                new LogEntry.HeadEntry(
                        DID,
                        new Head(
                                new Head.Repo(REV, Mst.EMPTY_ROOT),
                                -7,
                                5_000_000_001L,
                                Head.Resync.BROKEN_CHAIN,
                                9,
                                REV)),
                new LogEntry.HeadEntry(DID, null),
                new LogEntry.StatusEntry(DID, AccountStatus.DEACTIVATED),
                new LogEntry.HandleEntry(DID, HandleCheck.NONE),
                new LogEntry.HandleEntry(DID, new HandleCheck(new Handle("ana.test"), 99, HandleCheck.State.SETTLED)),
                new LogEntry.HostEntry(DID, "pds.example:2583", true),
                new LogEntry.HostEntry(DID, null, false),
                new LogEntry.LabelEntry(label(DID, "two words #é"), LabelEffect.APPLIES),
                new LogEntry.LabelEntry(label(URI, "!takedown"), LabelEffect.NEGATED),
                new LogEntry.TakedownEntry(
                        Takedown.Target.of(Subject.of(URI)), new Takedown("Why", Instant.ofEpochMilli(5))),
                new LogEntry.TakedownEntry(new Takedown.Target("pds.example"), null));
        assertThat(written.stream().map(Object::getClass).distinct())
                .hasSameSizeAs(LogEntry.class.getPermittedSubclasses());
        try (LogWriter writer = log.takeOver()) {
            writer.append(written);
            writer.tick(Bytes.wrap(new byte[0]));
        }
        assertThat(entries("reader")).isEqualTo(written);
    }

    @Test
    void theStoredFormOfAnEntryIsFixed() {
        var record = LogFormat.encode(new LogEntry.StatusEntry(DID, AccountStatus.ACTIVE), "topic", 0);
        assertThat(new String(record.key(), UTF_8)).isEqualTo("did:plc:ana#status");
        assertThat(HexFormat.of().formatHex(record.value())).isEqualTo("a166616374697665f5");
        assertThat(LogFormat.encode(RECORD, "topic", 0).headers())
                .map(header -> header.key() + "=" + new String(header.value(), UTF_8))
                .containsExactly("v=1", "rev=3lhhvdkcby3e2", "time=1234");
    }

    @Test
    void aNewWriterFencesTheOldOne() {
        try (LogWriter first = log.takeOver();
                LogWriter second = log.takeOver()) {
            assertThatThrownBy(() -> first.append(List.of(new LogEntry.StatusEntry(DID, AccountStatus.DELETED))))
                    .isInstanceOf(StorageException.class);
            second.append(List.of(RECORD));
        }
        assertThat(entries("reader")).containsExactly(RECORD);
    }

    @Test
    void aBatchCanBeClaimedOnceAndTheNextReaderStartsAfterIt() {
        try (LogWriter writer = log.takeOver()) {
            writer.append(List.of(RECORD));
        }
        List<Batch> batches = readToEnd("reader");
        batches.forEach(batch -> database.run(batch::claim));
        assertThatThrownBy(() -> database.run(batches.get(0)::claim))
                .hasMessageContaining("has moved the offsets of reader");
        assertThat(entries("reader")).isEmpty();
        assertThat(entries("other")).containsExactly(RECORD);
    }

    @Test
    void aStrangersRecordIsSkippedAndANewerFormatStopsTheReader() {
        try (var producer = new KafkaProducer<>(
                kafka.clientSettings("test"), new ByteArraySerializer(), new ByteArraySerializer())) {
            producer.send(new ProducerRecord<>(prefix.topic(), 0, new byte[1], new byte[1]));
            producer.flush();
            assertThat(entries("reader")).isEmpty();

            var newer = LogFormat.encode(RECORD, prefix.topic(), 0);
            newer.headers().add("v", "2".getBytes(UTF_8));
            producer.send(newer);
        }
        assertThatThrownBy(() -> entries("reader")).hasMessageContaining("written by a newer Weir: it has format 2");
    }

    @Test
    void anotherTopicOrAnotherNumberOfPartitionsIsRefused() throws Exception {
        assertThatThrownBy(() -> Log.open(kafka, database, OptionalInt.of(3)))
                .hasMessageContaining("--partitions is 3");
        Runnable reopen = () -> Log.open(kafka, database, OptionalInt.empty()).close();
        try (Admin admin = Admin.create(kafka.clientSettings("test"))) {
            admin.createPartitions(Map.of(prefix.topic(), NewPartitions.increaseTo(3)))
                    .all()
                    .get();
            await().untilAsserted(() ->
                    assertThatThrownBy(reopen::run).hasMessageContaining("had 2 partitions and now has 3"));

            database.run(sql -> sql.update("UPDATE log_identity SET topic_id = 'another'"));
            assertThatThrownBy(reopen::run).hasMessageContaining("is not the one that the database was built from");

            admin.deleteTopics(List.of(prefix.topic())).all().get();
            await().untilAsserted(() -> assertThatThrownBy(reopen::run).hasMessageContaining("is missing"));
        }
    }
}
