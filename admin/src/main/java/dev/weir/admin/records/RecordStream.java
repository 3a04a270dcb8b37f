package dev.weir.admin.records;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.tables.Table;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.storage.postgres.Database;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes every visible record once, as JSON Lines, by collection and then by URI. Each page has a transaction of its own,
 * so a slow reader holds no connection and no snapshot. The database is one for reading.
 */
public record RecordStream(Database database, LiveApps apps) {
    private static final JsonFactory JSON = new JsonFactoryBuilder()
            .rootValueSeparator("")
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .build();
    private static final int PAGE_ROWS = 1000;
    private static final int PAGE_BYTES = 2 * 1024 * 1024;

    /** Which records are wanted. A null stands for all. */
    public record Filter(
            @Nullable Nsid collection, @Nullable Did did) {
        boolean admits(RecordUri uri) {
            return (collection == null || collection.equals(uri.collection()))
                    && (did == null || did.equals(uri.did()));
        }
    }

    private record Row(String uri, String cid, Bytes block) {}

    public void write(Filter filter, OutputStream out) throws IOException {
        List<Nsid> collections = apps.servable().stream()
                .flatMap(app -> app.plan().tables().stream())
                .map(Table::collection)
                .filter(collection -> filter.collection() == null || collection.equals(filter.collection()))
                .distinct()
                .sorted(Comparator.comparing(Nsid::value))
                .toList();
        // In byte order, '0' comes straight after '/'.
        String account = filter.did() == null ? "at:/" : "at://" + filter.did();
        try (JsonGenerator json = JSON.createGenerator(out)) {
            for (Nsid collection : collections) {
                List<Row> page = page(collection, account + '/', account + '0');
                while (!page.isEmpty()) {
                    for (Row row : page) {
                        write(row, json);
                    }
                    page = page(collection, page.get(page.size() - 1).uri(), account + '0');
                }
            }
        }
    }

    private static void write(Row row, JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeStringField("uri", row.uri());
        json.writeStringField("cid", row.cid());
        json.writeFieldName("value");
        DataJson.write(DagCbor.decodeMap(row.block()), json);
        json.writeEndObject();
        json.writeRaw('\n');
    }

    /** Several apps may hold a collection, and each may have found other records of it valid. */
    private List<Row> page(Nsid collection, String after, String before) {
        List<String> branches = new ArrayList<>();
        List<Object> values = new ArrayList<>();
        for (LiveApp app : apps.servable()) {
            for (Table table : app.plan().tables()) {
                if (table.collection().equals(collection)) {
                    branches.add(
                            "(SELECT _uri, _cid, _record FROM %s WHERE _uri > ? AND _uri < ? AND NOT _hidden ORDER BY _uri LIMIT %s)"
                                    .formatted(app.table(table.sqlName()), PAGE_ROWS));
                    values.addAll(List.of(after, before));
                }
            }
        }
        if (branches.isEmpty()) {
            return List.of();
        }
        String statement = """
                SELECT _uri, _cid, _record FROM (
                  SELECT *, sum(octet_length(_record)) OVER (ORDER BY _uri) - octet_length(_record) AS bytes_before
                  FROM (SELECT DISTINCT ON (_uri) * FROM (%s) copies ORDER BY _uri LIMIT %s) page) sized
                WHERE bytes_before < %s ORDER BY _uri""".formatted(String.join(" UNION ALL ", branches), PAGE_ROWS, PAGE_BYTES);
        return database.call(sql -> sql.list(
                statement,
                row -> new Row(row.getString(1), row.getString(2), Bytes.wrap(row.getBytes(3))),
                values.toArray()));
    }
}
