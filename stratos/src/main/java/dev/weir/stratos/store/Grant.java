package dev.weir.stratos.store;

import dev.weir.atproto.syntax.Did;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/** One way to be allowed to read. A viewer may read a private record exactly if the two have a grant in common. */
public record Grant(Did service, Kind kind, String name) {
    /** The names are part of what is hashed. */
    enum Kind {
        AUTHOR,
        SIGNED_IN,
        MEMBER
    }

    /** Those of a viewer who is signed in, at one service. A boundary means nothing at any other. */
    public static Set<Grant> ofViewer(Did viewer, Did service, Set<String> boundaries) {
        Set<Grant> grants = ofAccount(viewer, service, boundaries);
        grants.add(new Grant(service, Kind.SIGNED_IN, ""));
        return grants;
    }

    /** A record whose boundaries cannot be read is for its author alone. */
    public static Set<Grant> ofRecord(PrivateRecord record) {
        Optional<Set<String>> boundaries = record.boundaries();
        Set<Grant> grants = ofAccount(record.uri().did(), record.service(), boundaries.orElse(Set.of()));
        if (boundaries.filter(Set::isEmpty).isPresent()) {
            grants.add(new Grant(record.service(), Kind.SIGNED_IN, ""));
        }
        return grants;
    }

    private static Set<Grant> ofAccount(Did account, Did service, Set<String> boundaries) {
        Set<Grant> grants = new HashSet<>(Set.of(new Grant(service, Kind.AUTHOR, account.value())));
        boundaries.forEach(boundary -> grants.add(new Grant(service, Kind.MEMBER, boundary)));
        return grants;
    }
}
