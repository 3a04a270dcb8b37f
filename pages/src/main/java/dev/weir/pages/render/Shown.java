package dev.weir.pages.render;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.queryapi.records.Exposure;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A record that the viewer may see.
 *
 * @param labels the values of its labelers' labels and of its own
 * @param isPublic false if it is shown only because of who the viewer is. Then nothing of it may go to another host
 * @param place the table that it is from; null if it was fetched from its PDS, and so has met no lexicon
 */
public record Shown(
        RecordUri uri,
        String cid,
        MapValue value,
        Person author,
        List<String> labels,
        boolean isPublic,
        Exposure.@Nullable Place place) {}
