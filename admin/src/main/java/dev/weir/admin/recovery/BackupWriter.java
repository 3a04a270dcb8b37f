package dev.weir.admin.recovery;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.ingest.ledger.StreamPosition;
import dev.weir.storage.Prefix;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.catalog.Generation;
import dev.weir.storage.log.Log;
import dev.weir.storage.log.LogArchive;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Migrations;
import dev.weir.storage.postgres.Sql;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes all that cannot be worked out again: a line with the format, and then a ZIP stream. Nothing is halted for it.
 * The order makes it consistent: one snapshot of the fixed tables, then the log, then the demo's network. So the log has
 * all that the cursor has passed, as it has after a crash, and the network has all that the log has.
 *
 * @param database one for reading, so that a transaction is a snapshot
 * @param ownsServer whether PostgreSQL is the embedded one, in which nothing else keeps what people have made
 * @param journal where the demo's network would be; null if there is no data folder
 */
public record BackupWriter(
        Database database,
        Log log,
        boolean ownsServer,
        @Nullable Path journal) {
    static final String HEADER = "weir backup ";
    static final int FORMAT = 1;
    static final String MANIFEST = "manifest.json";
    static final String TABLES = "tables/";
    static final String LOG = "log";
    static final String JOURNAL = "journal";
    /** Empty, and last. */
    static final String END = "end";

    public void write(OutputStream out) throws IOException {
        out.write((HEADER + FORMAT + "\n").getBytes(US_ASCII));
        ZipOutputStream zip = new ZipOutputStream(out);
        zip.setLevel(Deflater.BEST_SPEED);
        try {
            database.run(sql -> writeTables(sql, zip));
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
        zip.putNextEntry(new ZipEntry(LOG));
        LogArchive.write(log, zip);
        if (journal != null && Files.exists(journal)) {
            zip.putNextEntry(new ZipEntry(JOURNAL));
            Files.copy(journal, zip); // it only grows, or is replaced whole
        }
        zip.putNextEntry(new ZipEntry(END));
        zip.finish();
    }

    private void writeTables(Sql sql, ZipOutputStream zip) {
        sql.execute("SET LOCAL statement_timeout = 0");
        Prefix prefix = database.prefix();
        long cursor = StreamPosition.storedCursor(sql).orElse(0);
        List<String> apps = new Catalog(sql, prefix)
                .current().stream().map(Generation::app).distinct().sorted().toList();
        OwnSql own = ownsServer ? OwnSql.read(sql, prefix) : OwnSql.NONE;
        Manifest manifest = new Manifest(
                Datetimes.format(Instant.now()),
                prefix,
                log.partitions(),
                Migrations.VERSION,
                cursor,
                apps,
                own.statements(),
                own.leftOut());
        try {
            zip.putNextEntry(new ZipEntry(MANIFEST));
            zip.write(DataJson.toText(manifest.toValue()).getBytes(UTF_8));
            for (String table : FixedTables.names(sql)) {
                zip.putNextEntry(new ZipEntry(TABLES + table));
                FixedTables.write(sql, table, zip);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
