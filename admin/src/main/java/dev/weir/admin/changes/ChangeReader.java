package dev.weir.admin.changes;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.lexicons.tables.Table;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.http.Event;
import dev.weir.queryapi.http.Push;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.changes.Announcements;
import dev.weir.storage.changes.Change;
import dev.weir.storage.changes.ChangeJournal;
import dev.weir.storage.postgres.Sql;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One follower's way through an app's journal. It goes at the follower's pace. For one thread. */
final class ChangeReader {
    private static final int PAGE_ROWS = 500;
    private static final int PAGE_BYTES = 1024 * 1024;

    /** The block is null for a record that is past the page's bytes. */
    private record Stored(String cid, @Nullable Bytes block) {}

    final String app;
    final Push push;

    private @Nullable FeedCursor cursor;

    /** The place in the last message. Null before the first. */
    private @Nullable SortedMap<Integer, Long> told;

    private int turn;

    /** With no cursor it starts from now. */
    ChangeReader(String app, Push push, @Nullable FeedCursor cursor) {
        this.app = app;
        this.push = push;
        this.cursor = cursor;
    }

    /** Sends some of what is new, from one snapshot. Returns whether it has moved on, and so may have more. */
    boolean advance(Sql sql, Catalog catalog, LiveApp live) {
        Instant since = catalog.liveSince(live.generation()).orElse(null);
        if (since == null) {
            return false; // it has just been replaced
        }
        ChangeJournal journal = new ChangeJournal(sql, live.generation().id());
        SortedMap<Integer, Long> ends = journal.ends().tailMap(Announcements.LANE + 1);
        FeedCursor end = new FeedCursor(Datetimes.toMicros(since), journal.now(), ends);
        FeedCursor last = requireNonNullElse(cursor, end);
        if (last.tables() != end.tables()) {
            return reload(end, "tables_replaced");
        } else if (last.lanes().keySet().stream().anyMatch(lane -> last.next(lane) > end.next(lane))
                || journal.isRewritten(last.lanes(), last.readAt())) {
            return reload(end, "changes_undone");
        }
        FeedCursor start = new FeedCursor(end.tables(), end.readAt(), last.lanes());
        cursor = start;
        Map<Integer, Optional<ChangeJournal.Stretch>> due = new TreeMap<>();
        end.lanes().keySet().stream()
                .filter(lane -> start.next(lane) < end.next(lane))
                .forEach(lane -> due.put(lane, journal.from(lane, start.next(lane))));
        if (due.containsValue(Optional.<ChangeJournal.Stretch>empty())) {
            return reload(end, "cursor_too_old");
        } else if (told == null) {
            send(start, message("ready"));
        }
        List<Integer> lanes = new ArrayList<>(due.keySet());
        Collections.rotate(lanes, turn++); // or a slow follower would never get past a busy lane
        for (int lane : lanes) {
            if (hasRoom()) {
                send(sql, live, lane, requireNonNull(due.get(lane)).orElseThrow());
            }
        }
        FeedCursor reached = requireNonNull(cursor);
        if (!reached.lanes().equals(told)) {
            send(
                    reached,
                    message("heartbeat")); // or a quiet app's follower would be left with a cursor that is too old
        }
        return !due.isEmpty();
    }

    boolean hasRoom() {
        return push.unsentBytes() < PAGE_BYTES;
    }

    private boolean reload(FeedCursor end, String reason) {
        send(end, message("reload").put("reason", reason));
        return true;
    }

    /** A record that has since been deleted or hidden is passed over: a later change says so. */
    private void send(Sql sql, LiveApp live, int lane, ChangeJournal.Stretch stretch) {
        FeedCursor start = requireNonNull(cursor);
        List<Change> page = stretch.changes()
                .subList(0, Math.min(PAGE_ROWS, stretch.changes().size()));
        Map<String, Map<String, Stored>> tables = new HashMap<>();
        long number = start.next(lane);
        for (Change change : page) {
            MapValue.Builder message =
                    message(change.kind().label()).put("table", change.table()).put("uri", change.uri());
            Stored stored = change.kind().showsRecord()
                    ? tables.computeIfAbsent(change.table(), table -> load(sql, live, table, page))
                            .get(change.uri())
                    : null;
            if (!hasRoom() || (stored != null && stored.block() == null)) {
                break;
            }
            number++;
            if (stored != null) {
                message.put("cid", stored.cid()).put("value", DagCbor.decodeMap(requireNonNull(stored.block())));
            }
            if (stored != null || !change.kind().showsRecord()) {
                send(start.at(lane, number), message);
            }
        }
        cursor = start.at(lane, page.isEmpty() ? stretch.next() : number);
    }

    /** The visible records that the changes to one table name. The first always has its block. */
    private static Map<String, Stored> load(Sql sql, LiveApp live, String name, List<Change> changes) {
        Table table = live.plan().tables().stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow();
        Map<String, Stored> records = new HashMap<>();
        sql.forEach(
                """
                SELECT uri, _cid, CASE WHEN sum(octet_length(_record)) OVER (ORDER BY n) - octet_length(_record) < %s THEN _record END
                FROM unnest(?::text[]) WITH ORDINALITY asked(uri, n),
                    LATERAL (SELECT _cid, _record, _hidden FROM %s WHERE _uri = uri OFFSET 0) stored
                WHERE NOT _hidden ORDER BY n""".formatted(PAGE_BYTES, live.table(table.sqlName())),
                row -> records.putIfAbsent(
                        row.getString(1),
                        new Stored(
                                row.getString(2),
                                Optional.ofNullable(row.getBytes(3))
                                        .map(Bytes::wrap)
                                        .orElse(null))),
                Sql.texts(
                        changes.stream()
                                .filter(change -> change.table().equals(name)
                                        && change.kind().showsRecord())
                                .toList(),
                        Change::uri));
        return records;
    }

    private static MapValue.Builder message(String type) {
        return MapValue.builder().put("type", type);
    }

    private void send(FeedCursor after, MapValue.Builder message) {
        cursor = after;
        told = after.lanes();
        push.send(new Event(
                after.toString(),
                DataJson.toText(message.put("cursor", after.toString()).build())));
    }
}
