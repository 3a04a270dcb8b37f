package dev.weir.queryapi.live;

import dev.weir.storage.catalog.Generation;
import dev.weir.storage.changes.ChangeJournal;
import dev.weir.storage.changes.Topics;
import dev.weir.storage.postgres.Database;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads the journals of the apps that somebody is watching. For one thread. */
public final class JournalWatch {
    private record Place(Generation generation, Map<Integer, Long> ends) {}

    private final Database database;
    private Map<String, Place> places = Map.of();

    public JournalWatch(Database database) {
        this.database = database;
    }

    /** By app, the topics since the last call. For one that is new here, changed or gone, that is everything. */
    public Map<String, Set<Long>> poll(List<Generation> watched) {
        Map<String, Place> known = places;
        places = Map.of(); // should this fail: a database that comes back may have undone what was read
        Map<String, Place> reached = new HashMap<>();
        Map<String, Set<Long>> topics = new HashMap<>();
        if (!watched.isEmpty()) {
            database.run(sql -> watched.forEach(generation -> {
                ChangeJournal journal = new ChangeJournal(sql, generation.id());
                Place before = known.get(generation.app());
                Place now = new Place(generation, journal.ends());
                reached.put(generation.app(), now);
                if (before == null || !before.generation().equals(generation)) {
                    topics.put(generation.app(), Set.of(Topics.EVERYTHING));
                } else if (!before.equals(now)) {
                    topics.put(generation.app(), journal.topics(before.ends(), now.ends()));
                }
            }));
        }
        known.keySet().stream()
                .filter(app -> !reached.containsKey(app))
                .forEach(app -> topics.put(app, Set.of(Topics.EVERYTHING)));
        places = reached;
        return topics;
    }
}
