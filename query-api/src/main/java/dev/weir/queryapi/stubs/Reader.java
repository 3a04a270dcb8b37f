package dev.weir.queryapi.stubs;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.keys.Stub;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** What one viewer may read, as it stood when their request came. No method does any I/O. */
public interface Reader {
    /** For whom nothing opens, and nothing is attested. */
    Reader NOBODY = new Reader() {
        @Override
        public List<Bytes> termsFor(Nsid collection, Topic topic) {
            return List.of();
        }

        @Override
        public Optional<Content> open(RecordUri uri, Stub stub, Bytes sealed, Predicate<MapValue> isValid) {
            return Optional.empty();
        }

        @Override
        public boolean isAttested(RecordUri uri, MapValue enrollment) {
            return false;
        }
    };

    /**
     * The record that a stub stands for.
     *
     * @param cid as its service reported it
     */
    record Content(MapValue value, String cid) {
        @Override
        public String toString() {
            return cid;
        }
    }

    /** The terms that lead to the records with a topic which the viewer may read, and to no others. */
    List<Bytes> termsFor(Nsid collection, Topic topic);

    /** Empty unless the bytes are this stub's content, the viewer may read that, and it is valid. It trusts no term. */
    Optional<Content> open(RecordUri uri, Stub stub, Bytes sealed, Predicate<MapValue> isValid);

    /** Whether a configured service has attested an enrolment record. It is the same for every viewer. */
    boolean isAttested(RecordUri uri, MapValue enrollment);
}
