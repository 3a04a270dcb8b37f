package dev.weir.queryapi.present;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.lexicons.keys.KeyText;
import dev.weir.lexicons.keys.RecordPath;
import dev.weir.lexicons.plan.View;
import dev.weir.lexicons.queries.Field;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.select.Author;
import dev.weir.queryapi.select.Hydrated;
import dev.weir.queryapi.select.Item;
import dev.weir.queryapi.select.Loaded;
import dev.weir.queryapi.select.Selector;
import dev.weir.queryapi.sql.Cursor;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Writes what a query has loaded in the shapes that clients read. */
public final class Presenter {
    /** Repeated links can make a small number of rows into a very large answer. */
    private static final int MAX_VIEWS = 50_000;

    private final String namespace;
    private final MediaUrls media;
    private final Hydrated answer;
    private final JsonGenerator json;
    private int views;

    public Presenter(String namespace, MediaUrls media, Hydrated answer, JsonGenerator json) {
        this.namespace = namespace;
        this.media = media;
        this.answer = answer;
        this.json = json;
    }

    /** The cursor is null on the last page. */
    public void writePage(@Nullable Cursor next) throws IOException {
        json.writeStartObject();
        json.writeArrayFieldStart("items");
        for (Hydrated.Shown row : answer.rows()) {
            write(row.among(), row.id());
        }
        json.writeEndArray();
        if (next != null) {
            json.writeStringField("cursor", next.toString());
        }
        json.writeEndObject();
    }

    public void writeFirst() throws IOException {
        write(answer.rows().get(0).among(), answer.rows().get(0).id());
    }

    /** If the keys are links, the answer's rows are theirs, in the same order. */
    public void writeGroups(List<Selector.Group> groups, boolean areLinks) throws IOException {
        json.writeStartObject();
        json.writeArrayFieldStart("groups");
        for (int i = 0; i < groups.size(); i++) {
            Value key = groups.get(i).key();
            json.writeStartObject();
            json.writeFieldName("key");
            if (areLinks) {
                write(answer.rows().get(i).among(), answer.rows().get(i).id());
            } else {
                DataJson.write(
                        key instanceof Value.Text text ? new Value.Text(KeyText.decode(text.value())) : key, json);
            }
            json.writeNumberField("count", groups.get(i).count());
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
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
            DataJson.write(withoutOmitted(record.facts().record(), rows.view()), json);
            json.writeStringField("indexedAt", Datetimes.format(record.indexedAt()));
            writeAccess(item, rows.view());
            writeLabels(record.labels());
        }
        for (Field field : rows.view().fields()) {
            writeField(field, item, rows.embedded().get(field.name()));
        }
        json.writeEndObject();
    }

    private void writeAccess(Item item, View view) throws IOException {
        if (view.hasStubs()) {
            json.writeStringField("access", item.isLocked(view) ? "locked" : "open");
        }
        if (item.contentCid() != null) {
            json.writeStringField("contentCid", item.contentCid());
        }
    }

    /** A record that has been cut is no longer of its type, and must not say that it is. */
    private static MapValue withoutOmitted(MapValue record, View view) {
        MapValue rest = record;
        for (RecordPath path : view.omitted()) {
            rest = path.cutFrom(rest).toBuilder().putText(MapValue.TYPE, null).build();
        }
        return rest;
    }

    private void writeLabels(List<MapValue> labels) throws IOException {
        if (!labels.isEmpty()) {
            json.writeFieldName("labels");
            DataJson.write(new Value.Array(List.copyOf(labels)), json);
        }
    }

    private void writeAuthorFields(Did did) throws IOException {
        Author author = requireNonNull(answer.authors().get(did));
        json.writeStringField("did", did.value());
        json.writeStringField("handle", author.handle().value());
        writeLabels(author.labels());
        if (author.profile().displayName() != null) {
            json.writeStringField("displayName", author.profile().displayName());
        }
        Optional<String> avatar = media.of(did, author.profile().avatar());
        if (avatar.isPresent()) {
            json.writeStringField("avatar", avatar.get());
        }
    }

    /** An opened stub has none: its blobs are private, and the proxy does not know them. */
    private void writeAddress(Field.Address field, Item item) throws IOException {
        List<String> urls = item.contentCid() != null
                ? List.of()
                : media.of(field.media(), requireNonNull(item.record()).facts());
        if (field.media().isMany()) {
            json.writeFieldName(field.name());
            json.writeArray(urls.toArray(String[]::new), 0, urls.size());
        } else if (!urls.isEmpty()) {
            json.writeStringField(field.name(), urls.get(0));
        }
    }

    private void writeField(Field field, Item item, @Nullable Loaded embedded) throws IOException {
        Long number = item.numbers().get(field.name());
        List<String> targets = item.targetsOf(field);
        if (number != null) {
            json.writeNumberField(field.name(), number);
        } else if (field instanceof Field.Address address) {
            writeAddress(address, item);
        } else if (field instanceof Field.Attested) {
            json.writeBooleanField(field.name(), requireNonNull(item.checks().get(field.name())));
        } else if (field instanceof Field.Has && !targets.isEmpty()) {
            json.writeStringField(field.name(), targets.get(0));
        } else if (embedded != null
                && field instanceof Field.Linked linked
                && linked.link().key().isMany()) {
            json.writeArrayFieldStart(field.name());
            for (String target : targets) {
                write(embedded, target);
            }
            json.writeEndArray();
        } else if (embedded != null && !targets.isEmpty()) {
            json.writeFieldName(field.name());
            write(embedded, targets.get(0));
        }
    }
}
