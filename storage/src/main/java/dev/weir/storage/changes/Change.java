package dev.weir.storage.changes;

import java.util.Locale;

/** What has become of one row. It never holds the record, so a deleted one does not live on in the journal. */
public record Change(Kind kind, String table, String uri) {
    /** The labels are stored, and are public. */
    public enum Kind {
        CREATE,
        UPDATE,
        DELETE,
        /** Its account is inactive, or it has been taken down. */
        HIDE,
        SHOW;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }

        /** Whether the row is visible afterwards. */
        public boolean showsRecord() {
            return this != DELETE && this != HIDE;
        }
    }

    String toLine() {
        return kind.label() + ' ' + table + ' ' + uri;
    }

    static Change ofLine(String line) {
        String[] parts = line.split(" ", 3);
        return new Change(Kind.valueOf(parts[0].toUpperCase(Locale.ROOT)), parts[1], parts[2]);
    }
}
