package dev.weir.stratos.store;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.storage.keys.Keyring;
import java.util.HashSet;
import java.util.Set;

/**
 * The keyed hashes under which private records are indexed. They say which records have a boundary or a link in common,
 * and without the key never what it is.
 */
public record Terms(Keyring.Key key, Nsid collection) {
    private static final int BYTES = 16;

    /** Marks what an account wrote. */
    public Bytes author(Did author) {
        return hash("author", author.value(), "");
    }

    /** Marks what names no boundary. */
    public Bytes unbounded() {
        return hash("unbounded", "", "");
    }

    /** Marks what is in a boundary, as one service has it. */
    public Bytes boundary(Did service, String boundary) {
        return hash("boundary", service.value(), boundary);
    }

    /** Marks what points at a record from a path such as {@code reply.root}. A strong ref means its URI. */
    public Bytes link(String path, String target) {
        return hash("link", path.endsWith(".uri") ? path.substring(0, path.lastIndexOf('.')) : path, target);
    }

    /** Every link is among them, so nothing needs indexing again when an app declares another. */
    Set<Bytes> of(PrivateRecord record) {
        Set<Bytes> terms = new HashSet<>(Set.of(author(record.uri().did())));
        Set<String> boundaries = record.boundaries();
        if (boundaries.isEmpty()) {
            terms.add(unbounded());
        }
        boundaries.forEach(boundary -> terms.add(boundary(record.service(), boundary)));
        record.value().fields().forEach((name, value) -> addLinks(name, value, terms));
        return terms;
    }

    private void addLinks(String path, Value value, Set<Bytes> terms) {
        if (value instanceof MapValue map) {
            map.fields().forEach((name, inner) -> addLinks(path + '.' + name, inner, terms));
        } else if (value instanceof Value.Array array) {
            array.items().forEach(item -> addLinks(path + "[]", item, terms));
        } else if (value instanceof Value.Text text && AtUri.isValid(text.value())) {
            terms.add(link(path, text.value()));
        }
    }

    private Bytes hash(String kind, String scope, String text) {
        String all = String.join(" ", kind, collection.value(), Integer.toString(scope.length()), scope, text);
        return key.hash("private terms", all).slice(0, BYTES);
    }
}
