package dev.weir.storage.log;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.CborWriter;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.Tid;
import dev.weir.storage.NewerFormatException;
import dev.weir.storage.entries.HandleCheck;
import dev.weir.storage.entries.Head;
import dev.weir.storage.entries.LogEntry;
import java.util.Arrays;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Entries to and from Kafka records. The format is described in {@code docs/storage.md}. */
final class LogFormat {
    static final String VERSION = "1";
    private static final String TICK = "#tick";
    private static final String RECEIVED = "received";

    private LogFormat() {}

    static ProducerRecord<byte[], byte[]> encode(LogEntry entry, String topic, int partition) {
        if (entry instanceof LogEntry.RecordEntry version) {
            Bytes block = version.block();
            var record = record(topic, partition, version.uri().toString(), block == null ? null : block.toArray());
            record.headers()
                    .add("rev", version.rev().value().getBytes(US_ASCII))
                    .add("time", Long.toString(version.enteredMillis()).getBytes(US_ASCII));
            if (version.receivedMillis() != 0) {
                record.headers()
                        .add(RECEIVED, Long.toString(version.receivedMillis()).getBytes(US_ASCII));
            }
            return record;
        }
        if (entry instanceof LogEntry.LabelEntry label) {
            return record(topic, partition, ModerationFormat.keyOf(label), bytesOf(ModerationFormat.valueOf(label)));
        } else if (entry instanceof LogEntry.TakedownEntry takedown) {
            return record(
                    topic, partition, ModerationFormat.keyOf(takedown), bytesOf(ModerationFormat.valueOf(takedown)));
        }
        MapValue.Builder value = MapValue.builder();
        String kind;
        if (entry instanceof LogEntry.HeadEntry headEntry) {
            kind = "#head";
            Head head = headEntry.head();
            if (head == null) {
                return record(topic, partition, entry.did() + kind, null);
            }
            value.put("numbering", head.numbering())
                    .put("seq", head.seq())
                    .put("coverage", head.coverage())
                    .putText("fetched", head.fetched());
            Optional.ofNullable(head.repo())
                    .ifPresent(repo -> value.putText("rev", repo.rev()).put("data", repo.data()));
            Optional.ofNullable(head.resync()).ifPresent(reason -> value.put("resync", reason.label()));
        } else if (entry instanceof LogEntry.StatusEntry status) {
            kind = "#status";
            value.put("active", status.status().active())
                    .putText("reason", status.status().reason());
        } else if (entry instanceof LogEntry.HostEntry host) {
            kind = "#host";
            if (host.host() == null) {
                return record(topic, partition, entry.did() + kind, null);
            }
            value.putText("host", host.host()).put("takenDown", host.isTakenDown());
        } else {
            kind = "#handle";
            HandleCheck check = ((LogEntry.HandleEntry) entry).check();
            value.putText("handle", check.handle())
                    .put("verified", check.verifiedMillis())
                    .put("state", check.state().label());
        }
        return record(topic, partition, entry.did() + kind, bytesOf(value.build()));
    }

    private static byte @Nullable [] bytesOf(@Nullable MapValue value) {
        return value == null ? null : new CborWriter().value(value).toArray();
    }

    /** An entry that readers skip. It makes the broker close the partition's open segment, so that it is compacted. */
    static ProducerRecord<byte[], byte[]> tick(String topic, int partition, Bytes note) {
        return record(topic, partition, TICK, note.toArray());
    }

    /** Empty unless the record is a tick with a note. */
    static Optional<Bytes> noteOf(ConsumerRecord<byte[], byte[]> record) {
        requireKnownFormat(record);
        return Arrays.equals(record.key(), TICK.getBytes(US_ASCII)) && record.serializedValueSize() > 0
                ? Optional.of(Bytes.wrap(record.value()))
                : Optional.empty();
    }

    /** A record with no version passes, since no Weir wrote it. */
    static void requireKnownFormat(ConsumerRecord<byte[], byte[]> record) {
        Header header = record.headers().lastHeader("v");
        String version = header == null || header.value() == null ? VERSION : new String(header.value(), US_ASCII);
        if (!version.equals(VERSION)) {
            throw new NewerFormatException("An entry of the topic " + record.topic(), version, VERSION);
        }
    }

    private static ProducerRecord<byte[], byte[]> record(
            String topic, int partition, String key, byte @Nullable [] value) {
        ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(topic, partition, key.getBytes(US_ASCII), value);
        record.headers().add("v", VERSION.getBytes(US_ASCII));
        return record;
    }

    /**
     * Returns null for a tick.
     *
     * @throws DataException if Weir did not write the record
     * @throws NewerFormatException if a newer Weir did
     */
    static @Nullable LogEntry decode(ConsumerRecord<byte[], byte[]> record) {
        requireKnownFormat(record);
        header(record.headers(), "v"); // throws if there is none
        String key = record.key() == null ? "" : new String(record.key(), US_ASCII);
        Bytes value = record.value() == null ? null : Bytes.wrap(record.value());
        try {
            int hash = key.indexOf('#');
            if (hash < 0) {
                return new LogEntry.RecordEntry(
                        RecordUri.parse(key),
                        new Tid(header(record.headers(), "rev")),
                        Long.parseLong(header(record.headers(), "time")),
                        value,
                        record.headers().lastHeader(RECEIVED) == null
                                ? 0
                                : Long.parseLong(header(record.headers(), RECEIVED)));
            }
            if (value == null && key.endsWith("#head")) {
                return new LogEntry.HeadEntry(new Did(key.substring(0, hash)), null);
            } else if (value == null && key.endsWith("#host")) {
                return new LogEntry.HostEntry(new Did(key.substring(0, hash)), null, false);
            } else if (ModerationFormat.isOwn(key.substring(hash))) {
                return ModerationFormat.decode(key.substring(hash), value == null ? null : DagCbor.decodeMap(value));
            }
            return key.equals(TICK) || value == null
                    ? null
                    : aboutAccount(new Did(key.substring(0, hash)), key.substring(hash), DagCbor.decodeMap(value));
        } catch (IllegalArgumentException e) {
            throw new DataException(String.valueOf(e.getMessage()), e);
        }
    }

    private static LogEntry aboutAccount(Did did, String kind, MapValue value) {
        return switch (kind) {
            case "#head" ->
                new LogEntry.HeadEntry(
                        did,
                        new Head(
                                value.findText("rev")
                                        .map(rev -> new Head.Repo(new Tid(rev), value.require("data", Cid.class)))
                                        .orElse(null),
                                value.integer("numbering"),
                                value.integer("seq"),
                                value.findText("resync")
                                        .map(Head.Resync::ofLabel)
                                        .orElse(null),
                                value.integer("coverage"),
                                value.findText("fetched").map(Tid::new).orElse(null)));
            case "#status" ->
                new LogEntry.StatusEntry(
                        did,
                        new AccountStatus(
                                value.bool("active"), value.findText("reason").orElse(null)));
            case "#host" -> new LogEntry.HostEntry(did, value.text("host"), value.bool("takenDown"));
            case "#handle" ->
                new LogEntry.HandleEntry(
                        did,
                        new HandleCheck(
                                value.findText("handle").map(Handle::new).orElse(null),
                                value.integer("verified"),
                                HandleCheck.State.ofLabel(value.text("state"))));
            default -> throw new DataException("its key is of the unknown kind " + Quoting.quote(kind));
        };
    }

    private static String header(Headers headers, String name) {
        Header header = headers.lastHeader(name);
        if (header == null || header.value() == null) {
            throw new DataException("it has no header " + name);
        }
        return new String(header.value(), US_ASCII);
    }
}
