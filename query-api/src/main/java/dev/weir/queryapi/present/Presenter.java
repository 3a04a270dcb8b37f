package dev.weir.queryapi.present;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.lexicons.plan.Field;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.select.Author;
import dev.weir.queryapi.select.Hydrated;
import dev.weir.queryapi.select.Item;
import dev.weir.queryapi.select.Loaded;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes what a query has loaded in the shapes that clients read. */
public final class Presenter {
    /** Repeated links can make a small number of rows into a very large answer. */
    private static final int MAX_VIEWS = 50_000;

    private final String namespace;
    private final Hydrated answer;
    private final JsonGenerator json;

    private int views;

    public Presenter(String namespace, Hydrated answer, JsonGenerator json) {
        this.namespace = namespace;
        this.answer = answer;
        this.json = json;
    }

    public void writePage() throws IOException {
        json.writeStartObject();
        json.writeFieldName("items");
        writeAll(answer.rows(), answer.ids());
        if (answer.next() != null) {
            json.writeStringField("cursor", answer.next().toString());
        }
        json.writeEndObject();
    }

    public void writeFirst() throws IOException {
        write(answer.rows(), answer.ids().get(0));
    }

    private void writeAll(Loaded rows, List<String> ids) throws IOException {
        json.writeStartArray();
        for (String id : ids) {
            write(rows, id);
        }
        json.writeEndArray();
    }

    private void write(Loaded rows, String id) throws IOException {
        if (++views > MAX_VIEWS) {
            throw HttpError.invalidRequest(
                    "The answer would hold more than " + MAX_VIEWS + " views. Ask for a smaller page.");
        }
        Item item = requireNonNull(rows.items().get(id));
        json.writeStartObject();
        json.writeStringField(MapValue.TYPE, namespace + ".defs#" + rows.view().name());
        Item.Stored record = item.record();
        if (record == null) {
            writeAuthorFields(item.author());
        } else {
            json.writeStringField("uri", id);
            json.writeStringField("cid", record.cid());
            json.writeObjectFieldStart("author");
            writeAuthorFields(item.author());
            json.writeEndObject();
            json.writeFieldName("record");
            DataJson.write(record.facts().record(), json);
            json.writeStringField("indexedAt", Datetimes.format(record.indexedAt()));
        }
        for (Field field : rows.view().fields()) {
            writeField(field, item, rows.embedded().get(field.name()));
        }
        json.writeEndObject();
    }

    private void writeAuthorFields(Did did) throws IOException {
        Author author = requireNonNull(answer.authors().get(did));
        json.writeStringField("did", did.value());
        json.writeStringField("handle", author.handle().value());
        if (author.displayName() != null) {
            json.writeStringField("displayName", author.displayName());
        }
    }

    private void writeField(Field field, Item item, @Nullable Loaded embedded) throws IOException {
        Long number = item.numbers().get(field.name());
        List<String> targets = item.targets().getOrDefault(field.name(), List.of());
        if (number != null) {
            json.writeNumberField(field.name(), number);
        } else if (embedded != null
                && field instanceof Field.Link link
                && link.key().isMany()) {
            json.writeFieldName(field.name());
            writeAll(embedded, targets);
        } else if (embedded != null && !targets.isEmpty()) {
            json.writeFieldName(field.name());
            write(embedded, targets.get(0));
        }
    }
}
