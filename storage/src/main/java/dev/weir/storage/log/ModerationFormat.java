package dev.weir.storage.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.labels.Label;
import dev.weir.storage.entries.LabelEffect;
import dev.weir.storage.entries.LogEntry;
import dev.weir.storage.entries.Takedown;
import java.net.URLEncoder;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The keys and values of labels and takedowns. Like every other key, these begin with the DID that chooses the partition. */
final class ModerationFormat {
    private static final String LABEL = "#label ";
    private static final String TAKEDOWN = "#takedown ";

    private ModerationFormat() {}

    static String keyOf(LogEntry.LabelEntry entry) {
        Label label = entry.label();
        return entry.did()
                + LABEL
                + label.source()
                + ' '
                + URLEncoder.encode(label.value(), UTF_8)
                + (label.subject().path() == null ? "" : " " + label.subject().path());
    }

    static MapValue valueOf(LogEntry.LabelEntry entry) {
        return MapValue.builder()
                .put("label", entry.label().fields())
                .put("effect", entry.effect().label())
                .build();
    }

    static String keyOf(LogEntry.TakedownEntry entry) {
        return entry.did() + TAKEDOWN + entry.target();
    }

    static @Nullable MapValue valueOf(LogEntry.TakedownEntry entry) {
        Takedown takedown = entry.takedown();
        return takedown == null
                ? null
                : MapValue.builder()
                        .put("reason", takedown.reason())
                        .put("time", takedown.time().toEpochMilli())
                        .build();
    }

    /** The kind is the key from its {@code #} on. */
    static boolean isOwn(String kind) {
        return kind.startsWith(LABEL) || kind.startsWith(TAKEDOWN);
    }

    /** Returns null for the tombstone of a label, which Weir never writes. */
    static @Nullable LogEntry decode(String kind, @Nullable MapValue value) {
        if (kind.startsWith(TAKEDOWN)) {
            return new LogEntry.TakedownEntry(
                    new Takedown.Target(kind.substring(TAKEDOWN.length())),
                    value == null
                            ? null
                            : new Takedown(value.text("reason"), Instant.ofEpochMilli(value.integer("time"))));
        }
        return value != null
                ? new LogEntry.LabelEntry(
                        Label.parse(value.require("label", MapValue.class)), LabelEffect.ofLabel(value.text("effect")))
                : null;
    }
}
