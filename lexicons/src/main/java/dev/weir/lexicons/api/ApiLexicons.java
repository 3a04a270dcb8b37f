package dev.weir.lexicons.api;

import static dev.weir.lexicons.api.LexiconJson.addError;
import static dev.weir.lexicons.api.LexiconJson.array;
import static dev.weir.lexicons.api.LexiconJson.count;
import static dev.weir.lexicons.api.LexiconJson.described;
import static dev.weir.lexicons.api.LexiconJson.empty;
import static dev.weir.lexicons.api.LexiconJson.ref;
import static dev.weir.lexicons.api.LexiconJson.string;
import static dev.weir.lexicons.api.LexiconJson.typed;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.weir.lexicons.api.LexiconJson.Properties;
import dev.weir.lexicons.generate.OpenApi;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.plan.Extras;
import dev.weir.lexicons.plan.View;
import dev.weir.lexicons.queries.Field;
import dev.weir.lexicons.queries.Grouping;
import dev.weir.lexicons.queries.ParameterType;
import dev.weir.lexicons.queries.Period;
import dev.weir.lexicons.queries.Query;
import dev.weir.lexicons.schema.Lexicon;
import dev.weir.lexicons.schema.StringFormat;
import dev.weir.lexicons.tables.Table;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Says in lexicons what an app's queries take and give. Nothing else that describes an API reads the plan's queries. */
final class ApiLexicons {
    private static final int DEFAULT_LIMIT = 50;
    private static final int MAX_LIMIT = 100;

    private final AppPlan plan;
    private final Purpose purpose;
    private final String defs;
    private final String author;
    private final RecordSchemas records;

    ApiLexicons(AppPlan plan, Purpose purpose) {
        this.plan = plan;
        this.purpose = purpose;
        defs = plan.namespace() + ".defs";
        String name = "author";
        for (int n = 2; plan.views().containsKey(name); n++) {
            name = "author" + n;
        }
        author = name;
        records = new RecordSchemas(
                plan.lexicons(),
                purpose,
                id -> id.lexicon().value().equals(defs)
                        ? id.name().equals(author) || plan.views().containsKey(id.name())
                        : Stream.concat(plan.queries().keySet().stream(), plan.writes().procedures().stream())
                                .anyMatch(method -> id.lexicon().value().equals(plan.namespace() + '.' + method)));
    }

    /** In the order of their ids; none for an app without a namespace. */
    List<Lexicon> build() {
        if (plan.namespace().isEmpty()) {
            return List.of();
        }
        Map<String, ObjectNode> files = new TreeMap<>();
        plan.queries().forEach((name, query) -> files.put(plan.namespace() + '.' + name, definitionsOf(query)));
        files.putAll(new ProcedureLexicons(plan, records).build());
        ObjectNode shared = empty();
        files.put(defs, shared);
        shared.set(
                author,
                account(described(typed("object"), "The account that wrote a record."))
                        .build());
        plan.views().forEach((name, view) -> shared.set(name, view(view)));
        // Records may be in the app's own namespace, and use a file of the same id.
        records.definitionsUsedFrom(defs, plan.tables()).forEachEntry(shared::putIfAbsent);
        return files.entrySet().stream()
                .map(file -> LexiconJson.lexicon(file.getKey(), file.getValue()))
                .toList();
    }

    private static Properties account(ObjectNode object) {
        return new Properties(object)
                .required("did", string(StringFormat.DID))
                .required(
                        "handle",
                        described(string(StringFormat.HANDLE), "It is handle.invalid unless it leads back to the DID."))
                .optional("displayName", typed("string"))
                .optional("avatar", string(StringFormat.URI))
                .optional("labels", labels());
    }

    private static ObjectNode labels() {
        return array(ref("com.atproto.label.defs#label"));
    }

    private ObjectNode view(View view) {
        Table table = view.table();
        Properties object = table == null
                ? account(described(typed("object"), "An account."))
                : new Properties(described(typed("object"), "A record of " + table.collection() + "."))
                        .required("uri", string(StringFormat.AT_URI))
                        .required("cid", string(StringFormat.CID))
                        .required("author", viewRef(author))
                        .required("record", records.of(table, view.omitted()))
                        .required(
                                "indexedAt",
                                described(string(StringFormat.DATETIME), "When the service first saw this version."))
                        .optional("labels", labels());
        if (view.hasStubs()) {
            ObjectNode access =
                    described(typed("string"), "Whether record is only the stub, or all that it stands for.");
            access.putArray("knownValues").add("locked").add("open");
            object.required("access", access)
                    .optional(
                            "contentCid",
                            described(typed("string"), "That of an opened stub's content, as its service reports it."));
        }
        for (Field field : view.fields()) {
            ObjectNode schema = field(field);
            if (field.needsViewer()) {
                String note = schema.path("description").asText() + " Only for a caller who is signed in.";
                object.optional(field.name(), described(schema, note.strip()));
            } else if (field instanceof Field.Aggregate
                    || field instanceof Field.LinkCount
                    || field instanceof Field.Attested) {
                object.required(field.name(), schema);
            } else {
                object.optional(field.name(), schema);
            }
        }
        return object.build();
    }

    private ObjectNode field(Field field) {
        String ifEmbedded = "Only in the answers of queries that embed it.";
        if (field instanceof Field.Linked linked) {
            ObjectNode target = viewRef(linked.link().view());
            return described(linked.link().key().isMany() ? array(target) : target, ifEmbedded);
        } else if (field instanceof Field.One one) {
            return described(viewRef(one.selection().rows().view()), ifEmbedded);
        } else if (field instanceof Field.Has has) {
            List<StringFormat> formats = has.selections().stream()
                    .map(selection -> isOfAccounts(selection.rows().view()) ? StringFormat.DID : StringFormat.AT_URI)
                    .distinct()
                    .toList();
            return described(
                    formats.size() == 1 ? string(formats.get(0)) : typed("string"),
                    "Names what matches. Absent if nothing does.");
        } else if (field instanceof Field.Attested) {
            return described(
                    typed("boolean"), "Whether a configured service attested it. The member may have left since.");
        } else if (field instanceof Field.Address address) {
            return address.media().isMany()
                    ? described(array(string(StringFormat.URI)), "Addresses that a page can load as they are.")
                    : described(string(StringFormat.URI), "An address that a page can load as it is.");
        } else if (field instanceof Field.LinkCount) {
            return count();
        } else if (field instanceof Field.Aggregate) {
            return typed("integer");
        }
        throw new IllegalStateException("No lexicon is known for the field " + field);
    }

    private ObjectNode definitionsOf(Query query) {
        ObjectNode definitions = empty();
        ObjectNode main = definitions.putObject("main").put("type", "query");
        Properties parameters = new Properties(typed("params"));
        query.parameters().forEach((name, type) -> {
            if (type.isOptional()) {
                parameters.optional(name, parameter(type));
            } else {
                parameters.required(name, parameter(type));
            }
        });
        if (plan.extras().hasSensitive()) {
            String labels = String.join(" or ", plan.extras().sensitive());
            parameters.optional(
                    Extras.OPT_IN,
                    described(typed("boolean"), "Whether lists and counts take in what is labelled " + labels + "."));
        }
        Properties answer = new Properties(typed("object"));
        ObjectNode output;
        if (query instanceof Query.Page page) {
            described(main, "A page of " + describe(page.branches()) + ".");
            parameters
                    .optional("limit", limit())
                    .optional("cursor", described(typed("string"), "From the page before."));
            output = answer.required("items", array(rowOf(page.branches())))
                    .optional("cursor", described(typed("string"), "Leads to the next page. The last has none."))
                    .build();
        } else if (query instanceof Query.One one) {
            described(main, "One " + describe(one.branches()) + ".");
            output = rowOf(one.branches());
        } else if (query instanceof Query.Batch batch) {
            described(main, "The " + batch.view() + " of each URI, in their order, without those that are missing.");
            ObjectNode uri = isOfAccounts(batch.view())
                    ? described(typed("string"), "A DID or a handle, by itself or after at://.")
                    : string(StringFormat.AT_URI);
            parameters.required("uris", array(uri).put("minLength", 1).put("maxLength", MAX_LIMIT));
            output = answer.required("items", array(viewRef(batch.view()))).build();
        } else if (query instanceof Query.Group group) {
            described(main, "Counts by a key.");
            parameters.optional("limit", limit());
            definitions.set(
                    "group",
                    new Properties(typed("object"))
                            .required("key", key(group.grouping()))
                            .required("count", count())
                            .build());
            output = answer.required("groups", array(ref("#group"))).build();
        } else if (query instanceof Query.Aggregate) {
            described(main, "A count or a sum.");
            output = answer.required("value", typed("integer")).build();
        } else {
            throw new IllegalStateException("No lexicon is known for the query " + query);
        }
        parameters
                .optional(
                        "awaitRev",
                        described(string(StringFormat.TID), "Waits a few seconds for this commit to be indexed."))
                .optional(
                        "awaitRepo",
                        described(string(StringFormat.AT_IDENTIFIER), "Whose commit that is, if not the caller's."));
        main.set("parameters", parameters.build());
        main.putObject("output").put("encoding", "application/json").set("schema", output);
        if (query instanceof Query.One) {
            addError(main, "NotFound", "Nothing matches, or what does is hidden.");
        }
        if (query.inputs().needsViewer()) {
            addError(main, OpenApi.AUTHENTICATION_REQUIRED, "It answers only a caller who is signed in.");
        }
        return definitions;
    }

    private static ObjectNode limit() {
        return described(typed("integer"), "The most to return.")
                .put("minimum", 1)
                .put("maximum", MAX_LIMIT)
                .put("default", DEFAULT_LIMIT);
    }

    private static ObjectNode parameter(ParameterType type) {
        return switch (type) {
            case TEXT -> typed("string");
            case ACCOUNT -> described(string(StringFormat.AT_IDENTIFIER), "A handle or a DID.");
            case AT_URI -> string(StringFormat.AT_URI);
            case INTEGER -> typed("integer");
            case BOOLEAN -> typed("boolean");
            case DATETIME -> string(StringFormat.DATETIME);
            case DATE -> day();
            case PERIOD -> {
                ObjectNode period = described(typed("string"), "The last 1, 7 or 30 times 24 hours, or all time.");
                Period.labels().forEach(period.putArray("enum")::add);
                yield period;
            }
            case SEARCH -> described(typed("string"), "Text to search for.");
            case BOUNDARY -> described(typed("string"), "Only this boundary: SERVICE_DID/NAME, or the name alone.");
            case URL -> described(typed("string"), "A web address.");
            case HASH -> described(typed("string"), "An ANProto hash, in base64 or as its record key.");
        };
    }

    /** A key that is text has no format: a relaxed table may hold one that breaks it. */
    private ObjectNode key(Grouping grouping) {
        if (grouping.view() != null) {
            return viewRef(grouping.view());
        }
        return switch (grouping.keyType()) {
            case INTEGER -> typed("integer");
            case BOOLEAN -> typed("boolean");
            case DAY -> day();
            case TEXT, UNTYPED, DID, AT_URI, CASELESS -> typed("string");
            case TIME, PRESENCE, URL, ORDER ->
                throw new IllegalStateException("Nothing is grouped by " + grouping.keyType());
        };
    }

    private static ObjectNode day() {
        return described(typed("string"), "A day in UTC, such as 2026-01-31.");
    }

    private ObjectNode rowOf(List<Query.Branch> branches) {
        List<String> views =
                branches.stream().map(Query.Branch::view).distinct().toList();
        if (views.size() == 1) {
            return viewRef(views.get(0));
        }
        ObjectNode union = typed("union");
        views.forEach(view -> union.withArrayProperty("refs").add(defs + '#' + view));
        return purpose == Purpose.CODE ? union.put("closed", true) : union;
    }

    /** Such as {@code like with track, or album}. */
    private static String describe(List<Query.Branch> branches) {
        return String.join(
                ", or ",
                branches.stream()
                        .map(branch -> branch.view()
                                + (branch.with().fields().isEmpty() ? "" : " with ")
                                + String.join(
                                        " and ", new TreeMap<>(branch.with().fields()).keySet()))
                        .distinct()
                        .toList());
    }

    private boolean isOfAccounts(String view) {
        return plan.view(view).table() == null;
    }

    private ObjectNode viewRef(String view) {
        return ref(defs + '#' + view);
    }
}
