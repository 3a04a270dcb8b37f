package dev.weir.lexicons.api;

import static dev.weir.lexicons.api.LexiconJson.empty;
import static dev.weir.lexicons.api.LexiconJson.typed;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.schema.Lexicon;
import java.util.List;

/**
 * What a client of an app asks its user for: to call the queries, and to write the records. Spec:
 * https://atproto.com/specs/permission
 *
 * @param leftOut collections that it cannot name, since a set reaches only its own group and those below
 */
public record PermissionSet(Lexicon lexicon, List<Nsid> leftOut) {
    static PermissionSet of(String namespace, String app, List<Nsid> queries, List<Nsid> collections) {
        String id = namespace + ".authFullAccess";
        for (int n = 2; queries.contains(new Nsid(id)); n++) {
            id = namespace + ".authFullAccess" + n;
        }
        List<Nsid> within = collections.stream()
                .filter(collection -> collection.value().startsWith(namespace + '.'))
                .toList();
        ObjectNode main = typed("permission-set")
                .put("title", "Full access to " + app)
                .put(
                        "detail",
                        within.isEmpty()
                                ? "Read from this app in your name."
                                : "Read from this app in your name, and create, change and delete its records.");
        ArrayNode permissions = main.putArray("permissions");
        if (!queries.isEmpty()) {
            permissions.add(permission("rpc", "lxm", queries).put("inheritAud", true));
        }
        if (!within.isEmpty()) {
            permissions.add(permission("repo", "collection", within));
        }
        return new PermissionSet(
                LexiconJson.lexicon(id, empty().set("main", main)),
                collections.stream()
                        .filter(collection -> !within.contains(collection))
                        .toList());
    }

    private static ObjectNode permission(String resource, String field, List<Nsid> ids) {
        ObjectNode permission = typed("permission").put("resource", resource);
        ids.forEach(id -> permission.withArrayProperty(field).add(id.value()));
        return permission;
    }
}
