package dev.weir.sandbox.samples;

import dev.weir.atproto.data.Cid;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordUri;
import java.util.List;

/** What a sample's links may point at. */
public interface Surroundings {
    /** No accounts and no records, so every link is made up and leads nowhere. */
    Surroundings NONE = new Surroundings() {
        @Override
        public List<Person> people() {
            return List.of();
        }

        @Override
        public List<Nsid> collections() {
            return List.of();
        }

        @Override
        public List<? extends Target> records(Nsid collection) {
            return List.of();
        }
    };

    /** An account. */
    record Person(Did did, Handle handle) {}

    /** One version of a record. */
    interface Target {
        RecordUri uri();

        Cid cid();
    }

    List<Person> people();

    /** The collections to choose a link's target from. */
    List<Nsid> collections();

    /** Oldest first. */
    List<? extends Target> records(Nsid collection);
}
