package dev.weir.lexicons.keys;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.RecordUri;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that a key or a condition may read: a valid record, where it is, and its {@code _time}. For one thread. */
public final class Facts {
    private final RecordUri uri;
    private final MapValue record;
    private final long timeMicros;

    /** A link is asked for by its column, its counter and its uniqueness in turn, and is costly to parse. */
    private Key.@Nullable Link lastLink;

    private List<Value> lastTargets = List.of();

    public Facts(RecordUri uri, MapValue record, long timeMicros) {
        this.uri = uri;
        this.record = record;
        this.timeMicros = timeMicros;
    }

    public RecordUri uri() {
        return uri;
    }

    public MapValue record() {
        return record;
    }

    public long timeMicros() {
        return timeMicros;
    }

    @SuppressWarnings("ReferenceEquality")
    List<Value> targetsOf(Key.Link link) {
        if (link != lastLink && !link.equals(lastLink)) {
            lastTargets = link.parse(this);
            lastLink = link;
        }
        return lastTargets;
    }
}
