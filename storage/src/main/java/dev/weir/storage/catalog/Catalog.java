package dev.weir.storage.catalog;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.storage.NewerFormatException;
import dev.weir.storage.Prefix;
import dev.weir.storage.log.ReaderOffsets;
import dev.weir.storage.postgres.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads and changes the table of generations, within one transaction. */
public final class Catalog {
    /** That of the stored files: their encoding, and the language of {@code app.yaml}. */
    public static final int FILES_FORMAT = 1;

    private static final String COLUMNS = "id, app, state, fingerprint, revision, namespace, format";

    private final Sql sql;
    private final Prefix prefix;

    public Catalog(Sql sql, Prefix prefix) {
        this.sql = sql;
        this.prefix = prefix;
    }

    /** Keeps other changes out until the transaction ends. Reading goes on. */
    public Catalog locked() {
        sql.execute("LOCK TABLE generations IN SHARE ROW EXCLUSIVE MODE");
        return this;
    }

    /** The live and the building generations, oldest first. */
    public List<Generation> current() {
        return sql.list("SELECT " + COLUMNS + " FROM generations WHERE state <> 'retired' ORDER BY id", this::read);
    }

    public Optional<Generation> find(String app, Generation.State state) {
        return current().stream()
                .filter(found -> found.app().equals(app) && found.state() == state)
                .findFirst();
    }

    /** When it began to be served; empty unless it is being served now. */
    public Optional<Instant> liveSince(Generation generation) {
        return sql.first(
                "SELECT state_since FROM generations WHERE id = ? AND state = 'live'",
                row -> row.getTimestamp(1).toInstant(),
                generation.id());
    }

    /** Whether the newest files of this app are a user's own. */
    public boolean isUsersOwn(String app) {
        return sql.first(
                        "SELECT NOT bundled FROM generations WHERE app = ? AND state <> 'retired' ORDER BY id DESC",
                        row -> row.getBoolean(1),
                        app)
                .orElse(false);
    }

    public List<Generation> retiredFor(Duration time) {
        return sql.list(
                "SELECT " + COLUMNS
                        + " FROM generations WHERE state = 'retired' AND state_since < now() - make_interval(secs => ?)",
                this::read,
                time.toSeconds());
    }

    public Map<String, String> files(Generation generation) {
        return sql.first(
                        "SELECT files FROM generations WHERE id = ?",
                        row -> decodeFiles(Bytes.wrap(row.getBytes(1))),
                        generation.id())
                .orElse(Map.of());
    }

    /** Whether ingest has noticed all that this generation wants, so that no new record of it can be passed over. */
    public boolean isFed(Generation generation) {
        return sql.first("""
                SELECT true FROM generations WHERE id = ?
                  AND collections <@ ARRAY(SELECT collection FROM collections WHERE NOT dropped AND NOT companion)
                  AND companions <@ ARRAY(SELECT collection FROM collections WHERE NOT dropped)""", row -> true, generation.id()).isPresent();
    }

    public boolean isRemoved(String app) {
        return sql.first("SELECT true FROM removed_apps WHERE app = ?", row -> true, app)
                .isPresent();
    }

    public void setRemoved(String app, boolean isRemoved) {
        sql.update(
                isRemoved
                        ? "INSERT INTO removed_apps VALUES (?) ON CONFLICT DO NOTHING"
                        : "DELETE FROM removed_apps WHERE app = ?",
                app);
    }

    /** Stores why a retired generation cannot be dropped, and returns whether that is news. */
    public boolean noteProblem(Generation generation, String problem) {
        return sql.update(
                        "UPDATE generations SET problem = ? WHERE id = ? AND problem IS DISTINCT FROM ?",
                        problem,
                        generation.id(),
                        problem)
                > 0;
    }

    public List<String> problems() {
        return sql.list(
                "SELECT problem FROM generations WHERE problem IS NOT NULL ORDER BY id", row -> row.getString(1));
    }

    /** What the live and the building generations want between them. */
    public Wanted wanted() {
        return new Wanted(wanted("collections"), wanted("companions"));
    }

    private Set<Nsid> wanted(String column) {
        return Set.copyOf(sql.list(
                "SELECT unnest(" + column + ") FROM generations WHERE state <> 'retired'",
                row -> new Nsid(row.getString(1))));
    }

    public Generation add(AppDefinition app, Generation.State state) {
        return sql.list(
                        """
                INSERT INTO generations (app, state, fingerprint, namespace, bundled, collections, companions, files, format)
                        VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING\s""" + COLUMNS,
                        this::read,
                        app.name(),
                        state.label(),
                        app.fingerprint(),
                        app.namespace(),
                        app.isBundled(),
                        Sql.texts(app.wanted().collections()),
                        Sql.texts(app.wanted().companions()),
                        encodeFiles(app.files()).toArray(),
                        FILES_FORMAT)
                .get(0);
    }

    /** Stores new files for the same tables. Files that are the same change nothing. */
    public void revise(Generation generation, AppDefinition app) {
        byte[] files = encodeFiles(app.files()).toArray();
        sql.update(
                """
                UPDATE generations
                SET revision = revision + 1, namespace = ?, bundled = ?, collections = ?, companions = ?, files = ?,
                  format = ?
                WHERE id = ? AND files <> ?""",
                app.namespace(),
                app.isBundled(),
                Sql.texts(app.wanted().collections()),
                Sql.texts(app.wanted().companions()),
                files,
                FILES_FORMAT,
                generation.id(),
                files);
    }

    public void move(Generation generation, Generation.State state) {
        sql.update(
                "UPDATE generations SET state = ?, state_since = now() WHERE id = ?", state.label(), generation.id());
    }

    public void remove(Generation generation) {
        sql.update("DELETE FROM generations WHERE id = ?", generation.id());
        ReaderOffsets.forget(sql, generation.reader());
    }

    /** Throws if a newer Weir has stored an app. It works on fixed tables of any version. */
    public void requireKnownFormat() {
        sql.forEach("SELECT app, format FROM generations", Catalog::requireKnownFormat);
    }

    private static void requireKnownFormat(ResultSet row) throws SQLException {
        if (row.getInt("format") > FILES_FORMAT) {
            throw new NewerFormatException(
                    "The stored app " + row.getString("app"), row.getInt("format"), FILES_FORMAT);
        }
    }

    private Generation read(ResultSet row) throws SQLException {
        requireKnownFormat(row);
        return new Generation(
                row.getInt(1),
                row.getString(2),
                prefix.generationSchema(row.getInt(1)),
                Generation.State.valueOf(row.getString(3).toUpperCase(Locale.ROOT)),
                row.getString(4),
                row.getInt(5),
                row.getString(6));
    }

    /** An app's files as they are stored, and as {@code weir apply} sends them. */
    public static Bytes encodeFiles(Map<String, String> files) {
        MapValue.Builder map = MapValue.builder();
        files.forEach(map::put);
        return DagCbor.encode(map.build());
    }

    public static Map<String, String> decodeFiles(Bytes encoded) {
        MapValue stored = DagCbor.decodeMap(encoded);
        Map<String, String> files = new HashMap<>();
        stored.fields().keySet().forEach(path -> files.put(path, stored.text(path)));
        return files;
    }
}
