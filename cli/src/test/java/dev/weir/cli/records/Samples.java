package dev.weir.cli.records;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.sandbox.samples.Sample;
import dev.weir.sandbox.samples.SampleRecords;
import dev.weir.testkit.ReferenceData;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Records of every published lexicon. */
final class Samples {
    private Samples() {}

    /** An app that has all the lexicons, and indexes only statuses. */
    static AppFiles app() {
        Path folder = ReferenceData.path("data/lexicons");
        Map<String, String> files = new HashMap<>(Map.of("app.yaml", "tables: {statuses: xyz.statusphere.status}"));
        try (Stream<Path> all = Files.walk(folder)) {
            for (Path file :
                    all.filter(path -> path.toString().endsWith(".json")).toList()) {
                files.put("lexicons/" + folder.relativize(file), Files.readString(file));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new AppFiles("published", files);
    }

    /** One of each, without what would hide it. */
    static List<Sample> of(LexiconSet lexicons, long seed) {
        SampleRecords maker = new SampleRecords(lexicons, new Random(seed));
        return lexicons.collections().stream()
                .map(collection -> maker.make(collection, Instant.parse("2025-06-01T12:00:00Z")))
                .map(sample -> {
                    MapValue.Builder record = sample.record().toBuilder();
                    Stream.of("isDraft", "visibility", "source", "labels").forEach(name -> record.putText(name, null));
                    return new Sample(sample.path(), record.build());
                })
                .toList();
    }

    /** The start of its title or its text, or its subject's address. Empty if it has none of them. */
    static String essenceOf(MapValue record) {
        return Stream.of(
                        "title",
                        "name",
                        "displayName",
                        "text",
                        "plaintext",
                        "bio",
                        "subject",
                        "document",
                        "publication",
                        "post",
                        "poll")
                .flatMap(name -> Stream.ofNullable(record.get(name)))
                .map(value -> value instanceof MapValue ref ? ref.text("uri") : ((Value.Text) value).value())
                .map(text -> text.strip().replaceAll("\\s+", " "))
                .map(text -> text.substring(
                        0, text.offsetByCodePoints(0, Math.min(40, text.codePointCount(0, text.length())))))
                .findFirst()
                .orElse("");
    }

    /** Changes every string but the types, which would make blobs and blocks something else. */
    static Value mapStrings(Value value, UnaryOperator<String> change) {
        if (value instanceof MapValue map && !map.isBlob()) {
            MapValue.Builder changed = MapValue.builder();
            map.fields()
                    .forEach((name, field) ->
                            changed.put(name, name.equals("$type") ? field : mapStrings(field, change)));
            return changed.build();
        } else if (value instanceof Value.Array array) {
            return new Value.Array(
                    array.items().stream().map(item -> mapStrings(item, change)).toList());
        }
        return value instanceof Value.Text text ? new Value.Text(change.apply(text.value())) : value;
    }
}
