package dev.weir.admin.changes;

import dev.weir.atproto.syntax.Quoting;
import dev.weir.queryapi.http.HttpError;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * A place in a generation's journal.
 *
 * @param tables when the generation went live, in microseconds. Unlike its id, that is not used again after a lost database
 * @param readAt by PostgreSQL's clock, in microseconds: all before the place had been written by then
 * @param lanes the next number of each
 */
record FeedCursor(long tables, long readAt, SortedMap<Integer, Long> lanes) {
    private static final Pattern SYNTAX = Pattern.compile("1-\\d{1,18}-\\d{1,17}(-\\d{1,5}\\.\\d{1,18})*+");

    static FeedCursor parse(String typed) {
        if (!SYNTAX.matcher(typed.strip()).matches()) {
            throw HttpError.invalidRequest(
                    Quoting.quote(typed) + " is no cursor. Pass back, unchanged, that of an earlier message.");
        }
        String[] parts = typed.strip().split("[-.]", -1);
        SortedMap<Integer, Long> lanes = new TreeMap<>();
        for (int i = 3; i < parts.length; i += 2) {
            lanes.put(Integer.parseInt(parts[i]), Long.parseLong(parts[i + 1]));
        }
        return new FeedCursor(Long.parseLong(parts[1]), Long.parseLong(parts[2]), lanes);
    }

    long next(int lane) {
        return lanes.getOrDefault(lane, 0L);
    }

    FeedCursor at(int lane, long next) {
        SortedMap<Integer, Long> moved = new TreeMap<>(lanes);
        moved.put(lane, next);
        return new FeedCursor(tables, readAt, moved);
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder("1-").append(tables).append('-').append(readAt);
        lanes.forEach((lane, next) -> text.append('-').append(lane).append('.').append(next));
        return text.toString();
    }
}
