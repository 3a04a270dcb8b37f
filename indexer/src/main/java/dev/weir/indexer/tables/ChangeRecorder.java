package dev.weir.indexer.tables;

import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.tables.NamingKeys;
import dev.weir.lexicons.tables.Table;
import dev.weir.storage.changes.Change;
import dev.weir.storage.changes.ChangeJournal;
import dev.weir.storage.changes.Topics;
import dev.weir.storage.entries.LogEntry;
import dev.weir.storage.log.Batch;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** Writes to the journal what one batch does to the rows. It is told of each row as it goes and as it comes. */
public final class ChangeRecorder {
    /** Hiding one account can change any number of rows. */
    private static final int MAX_CHANGES_IN_ENTRY = 2000;

    /** In a larger batch, as in a backfill, the topics name only the collections. */
    private static final int MAX_ROWS_NAMED = 1000;

    private record Place(String table, RecordUri uri) {}

    private final ChangeJournal journal;
    private final Batch batch;
    private final ToIntFunction<Did> partitions;
    private final Set<RecordUri> written = new HashSet<>();
    private final Map<String, Set<Key>> namingKeys = new HashMap<>();
    private final Set<Long> topics = new HashSet<>();

    /** Whether each row that has gone, and not come back, was hidden. */
    private final Map<Place, Boolean> gone = new LinkedHashMap<>();

    private final SortedMap<Integer, List<Change>> lanes = new TreeMap<>();
    private int rows;

    public ChangeRecorder(ChangeJournal journal, Batch batch, ToIntFunction<Did> partitions) {
        this.journal = journal;
        this.batch = batch;
        this.partitions = partitions;
        batch.entries().forEach(this::note);
    }

    private void note(LogEntry entry) {
        if (entry instanceof LogEntry.RecordEntry version) {
            written.add(version.uri());
        } else if (entry instanceof LogEntry.HandleEntry handle) {
            // It may take its handle from another account, or give one back that was shown as invalid.
            Stream.of(entry.did(), handle.check().handle(), Handle.INVALID)
                    .filter(Objects::nonNull)
                    .forEach(name -> topics.add(Topics.of(Topics.ACCOUNTS, name.toString())));
        } else if (isAboutAccount(entry)) {
            topics.add(Topics.of(Topics.ACCOUNTS, entry.did().value()));
        }
    }

    /** Whatever an entry does to records, such as hiding or labelling them, shows in their rows' going and coming. */
    private static boolean isAboutAccount(LogEntry entry) {
        return entry instanceof LogEntry.LabelEntry labelled
                ? labelled.label().subject().path() == null
                : !(entry instanceof LogEntry.HeadEntry);
    }

    void went(Table table, Row row) {
        addTopics(table, row);
        gone.put(new Place(table.name(), row.facts().uri()), row.hidden());
    }

    void came(Table table, Row row) {
        addTopics(table, row);
        Place place = new Place(table.name(), row.facts().uri());
        Boolean wasHidden = gone.remove(place);
        if (wasHidden != null && wasHidden != row.hidden()) {
            add(wasHidden ? Change.Kind.SHOW : Change.Kind.HIDE, place);
        } else if (!row.hidden() && written.contains(place.uri())) {
            add(wasHidden == null ? Change.Kind.CREATE : Change.Kind.UPDATE, place);
        }
    }

    private void addTopics(Table table, Row row) {
        String source = table.collection().value();
        if (++rows > MAX_ROWS_NAMED || written.size() > MAX_ROWS_NAMED) {
            topics.add(Topics.ofAll(source));
            return;
        }
        for (Key key : namingKeys.computeIfAbsent(table.name(), name -> NamingKeys.of(table))) {
            key.all(row.facts()).forEach(name -> topics.add(Topics.of(source, ((Value.Text) name).value())));
        }
    }

    private void add(Change.Kind kind, Place place) {
        int lane = partitions.applyAsInt(place.uri().did());
        List<Change> changes = lanes.computeIfAbsent(lane, unused -> new ArrayList<>());
        if (changes.size() == MAX_CHANGES_IN_ENTRY) {
            journal.append(lane, changes, List.of());
            changes.clear();
        }
        changes.add(new Change(kind, place.table(), place.uri().toString()));
    }

    /** Writes nothing for a batch that has changed nothing. */
    void finish() {
        gone.keySet().forEach(place -> add(Change.Kind.DELETE, place));
        if (lanes.isEmpty() && !topics.isEmpty()) {
            lanes.put(batch.moves().get(0).partition(), List.of());
        }
        lanes.forEach((lane, changes) -> {
            journal.append(lane, changes, topics);
            topics.clear();
        });
    }
}
