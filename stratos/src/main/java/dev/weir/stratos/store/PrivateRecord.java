package dev.weir.stratos.store;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.keys.Stub;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The content that a stub stands for. Its text shows none of that content, so it is safe in a message.
 *
 * @param service where it came from
 * @param cid as that service reported it, which need not be the hash of the value
 */
public record PrivateRecord(RecordUri uri, Did service, String cid, Origin origin, MapValue value) {
    /** As many as one account can be enrolled in. */
    private static final int MAX_BOUNDARIES = 50;

    /** How content came. The names are stored. */
    public enum Origin {
        /** From a repository that the operator imported. */
        IMPORT,
        /** As the answer to a request for it. */
        FETCH,
        /** As a create on the service's stream. */
        CREATE,
        /** As an update on the service's stream. Stubs are not rewritten, so it opens whatever CID its stub has. */
        EDIT;

        boolean isStreamed() {
            return this == CREATE || this == EDIT;
        }
    }

    /** Whether it is what a sound stub at its address stands for. */
    public boolean fits(Stub stub) {
        return service.value().equals(stub.service()) && (origin == Origin.EDIT || cid.equals(stub.cid()));
    }

    /** The boundaries that it names, which may be none. Absent if they are malformed, or too many. */
    Optional<Set<String>> boundaries() {
        Value boundary = value.get(Stub.BOUNDARY);
        if (boundary == null || boundary == Value.Null.NULL) {
            return Optional.of(Set.of());
        } else if (boundary instanceof MapValue domains
                && domains.get("values") instanceof Value.Array values
                && values.items().size() <= MAX_BOUNDARIES) {
            List<String> names = values.items().stream()
                    .flatMap(item ->
                            item instanceof MapValue domain ? domain.findText("value").stream() : Stream.empty())
                    .toList();
            return names.size() == values.items().size() ? Optional.of(Set.copyOf(names)) : Optional.empty();
        }
        return Optional.empty();
    }

    @Override
    public String toString() {
        return uri + " from " + service;
    }
}
