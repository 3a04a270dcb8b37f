package dev.weir.lexicons.media;

import dev.weir.atproto.data.BlobRef;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.Value;
import dev.weir.lexicons.keys.Condition;
import dev.weir.lexicons.keys.Facts;
import dev.weir.lexicons.keys.RecordPath;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Where a record has a picture, a sound or a video.
 *
 * @param paths each leads to a blob or a web address. One that goes through an array stands alone
 * @param where what the record must pass, or else it has none, and the blobs at those paths are not served
 */
public record Media(List<RecordPath> paths, List<Condition> where) {
    public boolean isMany() {
        return paths.get(0).isMany();
    }

    /** What the record has at the paths: in an array's order, and otherwise with blobs before addresses. */
    public List<Value> offeredBy(Facts facts) {
        if (!isOpen(facts)) {
            return List.of();
        }
        List<Value> values = new ArrayList<>();
        paths.forEach(path -> values.addAll(path.all(facts.record())));
        if (!isMany()) {
            values.sort(Comparator.comparing(Value.Text.class::isInstance));
        }
        return values;
    }

    public boolean isOpen(Facts facts) {
        return Condition.allHold(where, facts);
    }

    /** Whether the record has this blob at one of the paths. */
    public boolean names(Facts facts, Cid cid) {
        return valuesOf(facts)
                .map(BlobRef::of)
                .anyMatch(blob -> blob != null && blob.cid().equals(cid));
    }

    private Stream<Value> valuesOf(Facts facts) {
        return paths.stream().flatMap(path -> path.all(facts.record()).stream());
    }
}
