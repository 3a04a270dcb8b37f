package dev.weir.atproto.labels;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.RecordUri;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** The labels that an author puts into a record's own {@code labels}. */
public final class SelfLabels {
    private static final String TYPE = "com.atproto.label.defs#selfLabels";

    /** As many as the lexicon allows. A record whose own lexicon does not use it could have any number. */
    private static final int MAX_VALUES = 10;

    private SelfLabels() {}

    /** Each value once. Whatever has another shape is no label. */
    public static List<String> valuesOf(MapValue record) {
        if (!(record.get("labels") instanceof MapValue labels)
                || !labels.findText(MapValue.TYPE).orElse(TYPE).equals(TYPE)
                || !(labels.get("values") instanceof Value.Array values)) {
            return List.of();
        }
        return values.items().stream()
                .flatMap(item -> item instanceof MapValue label ? label.findText("val").stream() : Stream.empty())
                .filter(Label::isValue)
                .distinct()
                .limit(MAX_VALUES)
                .toList();
    }

    /** One of them in the shape of a labeler's, with the author as its source. */
    public static MapValue describe(String value, RecordUri uri, String cid, Instant created) {
        return MapValue.builder()
                .putText("src", uri.did())
                .putText("uri", uri)
                .put("cid", cid)
                .put("val", value)
                .put("cts", Datetimes.format(created))
                .build();
    }
}
