package dev.weir.admin.recovery;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.storage.NewerFormatException;
import dev.weir.storage.Prefix;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.log.LogArchive;
import dev.weir.storage.postgres.Migrations;
import java.util.List;
import java.util.Map;

/**
 * What a backup says of itself.
 *
 * @param tablesVersion that of the fixed tables
 * @param cursor 0 before the first frame
 * @param ownStatements those that make people's own roles, views and grants again
 * @param leftOut what people had made in the database, and the backup does not hold
 */
public record Manifest(
        String time,
        Prefix prefix,
        int partitions,
        int tablesVersion,
        long cursor,
        List<String> apps,
        List<String> ownStatements,
        List<String> leftOut) {

    MapValue toValue() {
        return MapValue.builder()
                .put(
                        "formats",
                        MapValue.builder()
                                .put("tables", tablesVersion)
                                .put("apps", Catalog.FILES_FORMAT)
                                .put("log", LogArchive.FORMAT)
                                .build())
                .put("time", time)
                .put("prefix", prefix.value())
                .put("partitions", partitions)
                .put("cursor", cursor)
                .put("apps", toValues(apps))
                .put("ownStatements", toValues(ownStatements))
                .put("leftOut", toValues(leftOut))
                .build();
    }

    /** Throws a {@link NewerFormatException} if this Weir could not read all that follows. */
    static Manifest of(MapValue value) {
        MapValue formats = value.require("formats", MapValue.class);
        Map.of("tables", Migrations.VERSION, "apps", Catalog.FILES_FORMAT, "log", LogArchive.FORMAT)
                .forEach((part, known) -> {
                    if (formats.integer(part) > known) {
                        throw new NewerFormatException(
                                "The backup's copy of the " + part, formats.integer(part), known);
                    }
                });
        return new Manifest(
                value.text("time"),
                new Prefix(value.text("prefix")),
                (int) value.integer("partitions"),
                (int) formats.integer("tables"),
                value.integer("cursor"),
                texts(value, "apps"),
                texts(value, "ownStatements"),
                texts(value, "leftOut"));
    }

    private static List<Value.Text> toValues(List<String> texts) {
        return texts.stream().map(Value.Text::new).toList();
    }

    private static List<String> texts(MapValue value, String field) {
        return value.require(field, Value.Array.class).items().stream()
                .map(item -> ((Value.Text) item).value())
                .toList();
    }
}
