package dev.weir.storage.log;

import dev.weir.storage.StorageException;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Sql;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Lets a database part with its lost topic and take a new one. From {@link #begin} to {@link #end}, a row in {@code
 * log_rebuild} keeps Weir from starting, since its tables would be rebuilt from half a log.
 */
public final class LogReplacement {
    static final String WAY_OUT =
            "If the log is lost, stop Weir and run weir rebuild-log, with the same --data, or --kafka,"
                    + " --postgres and --prefix. It writes a new log from the database.";

    private LogReplacement() {}

    /** Opens a new topic, or the one that an earlier attempt has begun to fill. It never touches a log that has other entries. */
    public static Log begin(KafkaAddress kafka, Database database) {
        String name = "The topic " + database.prefix().topic() + " at " + kafka;
        Optional<Integer> unfinished = database.call(LogReplacement::unfinished);
        Optional<TopicIdentity> remembered = database.call(TopicIdentity::remembered);
        int partitions = unfinished
                .or(() -> remembered.map(TopicIdentity::partitions))
                .orElseThrow(() -> new StorageException(
                        "The database has never read a log, so it has nothing to rebuild one from."));
        try (LogScanner scanner = new LogScanner(kafka, database.prefix())) {
            Optional<TopicIdentity> found = scanner.describe();
            boolean isKnown =
                    found.isPresent() && found.map(TopicIdentity::id).equals(remembered.map(TopicIdentity::id));
            if (isKnown && unfinished.isEmpty()) {
                throw new StorageException(name
                        + " is the one that the database was built from, so the log is not lost. Nothing was changed.");
            } else if (!isKnown && found.isPresent() && !scanner.isEmpty(found.get())) {
                throw new StorageException(
                        name + " has entries, and is not the one that the database was built from."
                                + " Nothing was changed. If it is another Weir's, name the right Kafka. If not, delete it first.");
            } else if (found.isPresent() && found.get().partitions() != partitions) {
                throw new StorageException(
                        name + " has " + found.get().partitions() + " partitions, and the lost one had " + partitions
                                + ". Nothing was changed. Delete it, and Weir makes one that fits.");
            }
        }
        database.run(sql -> {
            sql.update("INSERT INTO log_rebuild (partitions) VALUES (?) ON CONFLICT DO NOTHING", partitions);
            sql.update("DELETE FROM log_identity");
        });
        return Log.open(kafka, database, OptionalInt.of(partitions));
    }

    /** Every reader starts afresh. An app's old tables are served until its new ones are built. */
    public static void end(Sql sql) {
        ReaderOffsets.spoilAll(sql);
        sql.update("DELETE FROM log_rebuild");
    }

    /** Throws between {@link #begin} and {@link #end}. */
    public static void requireNone(Sql sql) {
        if (unfinished(sql).isPresent()) {
            throw new StorageException(
                    "The log is only partly rebuilt. Let weir rebuild-log end, or run it again if it was stopped.");
        }
    }

    /** A topic that was deleted under a running Weir must not pass for one that has lost entries: the tables are all that is left. */
    static void requireSameTopic(Log log, Database database) {
        Optional<String> remembered = database.call(TopicIdentity::remembered).map(TopicIdentity::id);
        try (LogScanner scanner = log.scanner()) {
            if (!scanner.describe().map(TopicIdentity::id).equals(remembered)) {
                throw new StorageException("The topic " + database.prefix().topic()
                        + " has been deleted. The tables stay as they are. " + WAY_OUT);
            }
        }
    }

    private static Optional<Integer> unfinished(Sql sql) {
        return sql.first("SELECT partitions FROM log_rebuild", row -> row.getInt(1));
    }
}
