package dev.weir.pages.inlay;

import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.Violation;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.published.PublishedLexicon;
import dev.weir.lexicons.published.SchemaRecords;
import dev.weir.lexicons.schema.Lexicon;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.schema.RecordValidator;
import dev.weir.lexicons.schema.Schema;
import dev.weir.lexicons.schema.SchemaId;
import dev.weir.pages.definitions.LexiconOwners;
import dev.weir.pages.inlay.Failure.Reason;
import dev.weir.pages.render.Visit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Holds props to their component's lexicon: an app's copy, or else the published one. For one drawing. */
final class PropTypes {
    private static final int MAX_LEXICONS = 8;

    private final LexiconOwners owners;
    private final Visit visit;
    private final Quota quota;
    private final Map<Nsid, LexiconSet> known = new HashMap<>();

    PropTypes(LexiconOwners owners, Visit visit, Quota quota) {
        this.owners = owners;
        this.visit = visit;
        this.quota = quota;
    }

    /** The props with the lexicon's defaults. A component that has no lexicon takes any. */
    Node.Fields check(Nsid type, Node.Fields props) {
        LexiconSet lexicons = known.computeIfAbsent(type, this::lexiconsOf);
        if (!(lexicons.get(SchemaId.main(type)) instanceof Schema.MethodType method) || method.input() == null) {
            return props;
        }
        Schema input = lexicons.follow(method.input());
        Map<String, Node> fields = new LinkedHashMap<>(props.fields());
        if (input instanceof Schema.ObjectType object) {
            object.properties()
                    .forEach((name, schema) -> Optional.ofNullable(
                                    lexicons.follow(schema).fallback())
                            .ifPresent(value -> fields.putIfAbsent(name, new Node.Data(value))));
        }
        Node.Fields complete = new Node.Fields(fields);
        Violation violation = RecordValidator.checkLoosely(lexicons, input, Wire.plain(complete, quota));
        if (violation != null) {
            throw new Failure(Reason.INVALID, "the props of " + type + " do not fit its lexicon (" + violation + ")");
        }
        return complete;
    }

    private LexiconSet lexiconsOf(Nsid type) {
        return visit.apps().servable().stream()
                .map(app -> app.plan().lexicons())
                .filter(set -> set.defines(SchemaId.main(type)))
                .findFirst()
                .orElseGet(() -> {
                    List<Lexicon> found = new ArrayList<>();
                    Set<Nsid> seen = new HashSet<>(Set.of(type));
                    Deque<Nsid> waiting = new ArrayDeque<>(seen);
                    while (!waiting.isEmpty()) {
                        published(waiting.pop()).ifPresent(lexicon -> {
                            found.add(lexicon);
                            lexicon.references().stream()
                                    .map(SchemaId::lexicon)
                                    .filter(id -> seen.size() < MAX_LEXICONS && seen.add(id))
                                    .forEach(waiting::add);
                        });
                    }
                    return new LexiconSet(found);
                });
    }

    private Optional<Lexicon> published(Nsid id) {
        try {
            return owners.of(id, visit)
                    .map(owner -> SchemaRecords.uri(owner, id))
                    .flatMap(uri -> {
                        AtUri address = new AtUri(uri.did(), uri.collection(), uri.rkey());
                        quota.lookUp(address);
                        return visit.record(address);
                    })
                    .map(record -> PublishedLexicon.decode(record.uri().did(), id, DagCbor.encode(record.value()))
                            .lexicon());
        } catch (DataException e) {
            throw new Failure(Reason.INVALID, "the published lexicon " + id + " cannot be read");
        }
    }
}
