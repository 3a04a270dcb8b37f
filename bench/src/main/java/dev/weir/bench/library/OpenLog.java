package dev.weir.bench.library;

import dev.weir.embedded.folder.DataFolder;
import dev.weir.embedded.kafka.EmbeddedKafka;
import dev.weir.embedded.postgres.EmbeddedPostgres;
import dev.weir.storage.Prefix;
import dev.weir.storage.log.KafkaAddress;
import dev.weir.storage.log.Log;
import dev.weir.storage.log.LogFiller;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Migrations;
import dev.weir.storage.postgres.PostgresAddress;
import java.nio.file.Path;
import java.util.OptionalInt;

/** Weir's log, for the benchmark to write to in ingest's place. */
public record OpenLog(Database database, Log log) implements AutoCloseable {
    private static final Prefix PREFIX = new Prefix("weir");

    public static OpenLog at(String kafka, String postgres) {
        PostgresAddress address = PostgresAddress.parse(postgres);
        Migrations.apply(address, PREFIX);
        Database database = Database.forWriting(address, PREFIX, "bench", 1);
        return new OpenLog(database, Log.open(KafkaAddress.parse(kafka), database, OptionalInt.empty()));
    }

    /** Lets a library grow into the log of a data folder that no Weir is using. */
    public static void fill(Path data, Library library, int steps) {
        try (DataFolder folder = DataFolder.open(data);
                EmbeddedPostgres postgres = EmbeddedPostgres.start(folder.privateFolder("postgres"), null);
                EmbeddedKafka kafka = EmbeddedKafka.start(folder.privateFolder("kafka"));
                OpenLog open = at(kafka.bootstrapServers(), postgres.url());
                LogFiller filler = new LogFiller(open.log(), written -> {})) {
            for (int step = 0; step < steps; step++) {
                library.grow(filler::add);
            }
            filler.flush();
        }
    }

    @Override
    public void close() {
        log.close();
        database.close();
    }
}
