package dev.weir.cli.instance;

import dev.weir.storage.Prefix;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.log.KafkaAddress;
import dev.weir.storage.log.LogScanner;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Migrations;

/** Looks at all that the servers hold before any of it is changed. */
public final class StoredFormats {
    private StoredFormats() {}

    /** Throws if a newer Weir has written to the log. */
    public static void checkLog(KafkaAddress kafka, Prefix prefix) {
        try (LogScanner scanner = new LogScanner(kafka, prefix)) {
            scanner.requireKnownFormat();
        }
    }

    /** Throws if a newer Weir has stored an app. {@link Migrations#inspect} has seen to the fixed tables themselves. */
    public static void checkApps(Migrations migrations, Prefix prefix) {
        if (migrations.hasTables()) {
            try (Database database = Database.forReading(migrations.address(), prefix, "formats", 1)) {
                database.run(sql -> new Catalog(sql, prefix).requireKnownFormat());
            }
        }
    }
}
