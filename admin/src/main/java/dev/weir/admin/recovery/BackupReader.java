package dev.weir.admin.recovery;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.data.DataJson;
import dev.weir.storage.NewerFormatException;
import dev.weir.storage.StorageException;
import dev.weir.storage.log.Log;
import dev.weir.storage.log.LogArchive;
import dev.weir.storage.log.LogFiller;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Migrations;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** Reads what a {@link BackupWriter} wrote, once, from start to end. */
public final class BackupReader implements AutoCloseable {
    private static final int LONGEST_HEADER = 32;

    private final ZipInputStream zip;
    private final Manifest manifest;
    private String part = "";

    /** Reads up to the end of the manifest. {@code in} stands after {@link #requireHeader}. */
    public BackupReader(InputStream in) throws IOException {
        zip = new ZipInputStream(in);
        advance();
        expect(BackupWriter.MANIFEST);
        manifest = Manifest.of(DataJson.parseMap(new String(zip.readAllBytes(), UTF_8)));
        advance();
    }

    /**
     * Reads the first line.
     *
     * @param source how a message names the backup, at the start of a sentence
     */
    public static void requireHeader(InputStream in, String source) throws IOException {
        StringBuilder line = new StringBuilder();
        for (int next = in.read(); next >= 0 && next != '\n' && line.length() < LONGEST_HEADER; next = in.read()) {
            line.append((char) next);
        }
        if (!line.toString().matches(BackupWriter.HEADER + "[1-9]\\d{0,8}")) {
            throw new StorageException(source + " is not a backup that weir backup wrote, or its start is damaged.");
        }
        int format = Integer.parseInt(line.substring(BackupWriter.HEADER.length()));
        if (format > BackupWriter.FORMAT) {
            throw new NewerFormatException(source, format, BackupWriter.FORMAT);
        }
    }

    public Manifest manifest() {
        return manifest;
    }

    /** Reads the rest, and throws unless it is all there. */
    public void skipToEnd() throws IOException {
        while (!part.equals(BackupWriter.END)) {
            advance();
        }
    }

    /** Makes the fixed tables as they were at the backup, fills them, and brings them up to date. */
    public void loadTables(Migrations migrations, Database database) {
        migrations.applyUpTo(manifest.tablesVersion());
        database.run(sql -> {
            try {
                for (; part.startsWith(BackupWriter.TABLES); advance()) {
                    FixedTables.replace(sql, part.substring(BackupWriter.TABLES.length()), zip);
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        if (manifest.tablesVersion() < Migrations.VERSION) {
            migrations.apply();
        }
    }

    /** Call it after {@link #loadTables}. */
    public void loadLog(Log log, LongConsumer onProgress) throws IOException {
        expect(BackupWriter.LOG);
        try (LogFiller filler = new LogFiller(log, onProgress)) {
            LogArchive.read(zip, filler::add);
            filler.flush();
        }
        advance();
    }

    /** The demo's network, if this is a backup of the demo. Call it after {@link #loadLog}. */
    public Optional<InputStream> journal() {
        return part.equals(BackupWriter.JOURNAL) ? Optional.of(zip) : Optional.empty();
    }

    private void advance() throws IOException {
        ZipEntry next = zip.getNextEntry();
        if (next == null) {
            throw new EOFException("it ends too early");
        }
        part = next.getName();
    }

    private void expect(String name) throws IOException {
        if (!part.equals(name)) {
            throw new IOException("it lacks its part " + name);
        }
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}
