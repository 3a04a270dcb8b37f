package dev.weir.storage.changes;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.storage.postgres.Sql;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Tells the subscriptions of all instances about a change that does not come through the log. */
public final class Announcements {
    /** It is no partition's. */
    public static final int LANE = -1;

    private Announcements() {}

    /**
     * Call it last in the transaction that makes the change: announcers take turns from here to their commit.
     *
     * @param subjects records' URIs, or the DIDs of accounts that are shown or are viewers
     */
    public static void announce(Sql sql, Collection<?> subjects) {
        Set<Long> topics = new HashSet<>();
        for (Object subject : subjects) {
            String name = subject.toString();
            if (Did.isValid(name)) {
                topics.add(Topics.ofAnySource(name));
            } else {
                // What it links to may be private, so nothing narrower than its collection is stored.
                topics.add(Topics.ofAll(RecordUri.parse(name).collection().value()));
            }
        }
        if (!topics.isEmpty()) {
            sql.list("SELECT id FROM generations WHERE state = 'live' ORDER BY id", row -> row.getInt(1))
                    .forEach(generation -> new ChangeJournal(sql, generation).append(LANE, List.of(), topics));
        }
    }
}
