package dev.weir.pages.inlay;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.pages.definitions.LexiconOwners;
import dev.weir.pages.inlay.Failure.Reason;
import dev.weir.pages.render.Shown;
import dev.weir.pages.render.Visit;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Replaces a component's element by the tree of its body. It makes all look-ups and calls of one drawing. */
final class Expander {
    private static final Nsid ENDPOINT = new Nsid("at.inlay.endpoint");

    private final Shown subject;
    private final Visit visit;
    private final Quota quota;
    private final Services services;
    private final PropTypes types;

    /** Once set, any value may stem from what only this viewer may see. */
    private boolean hasReadPrivate;

    /** The start of a list. */
    record Listing(List<Node> items, boolean hasMore) {}

    Expander(Shown subject, Visit visit, Quota quota, Services services, LexiconOwners owners) {
        this.subject = subject;
        this.visit = visit;
        this.quota = quota;
        this.services = services;
        types = new PropTypes(owners, visit, quota);
        hasReadPrivate = !subject.isPublic();
    }

    Node expand(Node.Element element, Node.Fields props) {
        Scope scope = element.scope();
        return expand(element.type(), imported(scope, Component.COLLECTION, element.type()), props, scope.depth() + 1);
    }

    Node expand(Nsid type, Shown source, Node.Fields given, int depth) {
        quota.depth(depth);
        Component component = new Component(source.value());
        Optional<AtUri> viewed = viewed(type, component, given);
        Map<String, Node> fields = new LinkedHashMap<>(given.fields());
        viewed.ifPresent(
                uri -> fields.put(component.viewProp().orElseThrow(), new Node.Data(new Value.Text(uri.toString()))));
        Node.Fields props = types.check(type, new Node.Fields(fields));
        MapValue body = source.value()
                .find("body", MapValue.class)
                .orElseThrow(() -> new Failure(Reason.UNRESOLVED, type + " is a primitive that Weir does not have"));
        String kind = body.findText(MapValue.TYPE).orElse("");
        Value template = body.get("node");
        if (kind.equals(Component.COLLECTION + "#bodyTemplate") && template != null) {
            return new Scope(component.imports(), depth, props, () -> viewed.flatMap(this::content), List.of())
                    .read(template, quota);
        } else if (!kind.equals(Component.COLLECTION + "#bodyExternal")) {
            throw new Failure(Reason.INVALID, "the body of " + type + " is neither a template nor a service");
        }
        Map<String, String> versions = new HashMap<>(Map.of(source.uri().toString(), source.cid()));
        // The service would fetch the record by itself, and so show what is hidden here.
        viewed.map(uri -> content(uri).orElseThrow(() -> Failure.missing(uri.toString())))
                .ifPresent(record -> versions.put(record.uri().toString(), record.cid()));
        Wire.Sent sent = Wire.send(props, quota);
        MapValue answer = ask(
                new Services.Call(serviceOf(type, body), type, false, sent.props(), versions),
                new Node.Data(body).isSet("personalized"));
        return Scope.ofAnswer(component.imports(), depth, sent.slots())
                .read(Wire.unescape(answer.require("node", Value.class)), quota);
    }

    /** Asks the service that the imports name for a query. */
    Listing list(Scope scope, Nsid query, Node input) {
        quota.depth(scope.depth() + 1);
        Did service = serviceOf(query, imported(scope, ENDPOINT, query).value());
        MapValue answer = ask(new Services.Call(service, query, true, Wire.plain(input, quota), Map.of()), false);
        return new Listing(
                Scope.ofAnswer(scope.imports(), scope.depth() + 1, List.of())
                        .read(answer.require("items", Value.class), quota)
                        .list(),
                answer.findText("cursor").isPresent());
    }

    private MapValue ask(Services.Call call, boolean isPersonal) {
        if (hasReadPrivate) {
            throw new Failure(
                    Reason.PRIVATE, call.method() + " runs on another host, which is never sent what is not public");
        }
        quota.call();
        Optional<String> token =
                isPersonal ? visit.serviceToken(call.service() + "#inlay", call.method()) : Optional.empty();
        return services.ask(call, token.orElse(null), visit);
    }

    private static Did serviceOf(Nsid type, MapValue naming) {
        return naming.findText("did")
                .filter(Did::isValid)
                .map(Did::new)
                .orElseThrow(() -> new Failure(Reason.INVALID, type + " does not name its service by a DID"));
    }

    private static Optional<AtUri> viewed(Nsid type, Component component, Node.Fields props) {
        String prop = component.viewProp().orElse(null);
        if (prop == null) {
            return Optional.empty();
        }
        Optional<AtUri> uri = props.text(prop)
                .flatMap(text -> Did.isValid(text) ? component.recordOf(new Did(text)) : AtUri.tryParse(text))
                .filter(named -> named.collection() != null
                        && named.rkey() != null
                        && component.fit(named.collection(), named.rkey()) != Component.Fit.NONE);
        if (uri.isEmpty() && !component.viewsValues()) {
            throw new Failure(
                    Reason.INVALID,
                    "the prop " + Quoting.quote(prop) + " of " + type + " is not a record that it accepts");
        }
        return uri;
    }

    private Shown imported(Scope scope, Nsid collection, Nsid name) {
        for (Did account : scope.imports()) {
            Optional<Shown> found = find(new AtUri(account, collection, new RecordKey(name.value())));
            if (found.isPresent()) {
                return found.get();
            }
        }
        throw new Failure(Reason.UNRESOLVED, "none of the imports has " + name);
    }

    private Optional<Shown> content(AtUri uri) {
        return uri.asRecord().equals(Optional.of(subject.uri())) ? Optional.of(subject) : find(uri);
    }

    private Optional<Shown> find(AtUri uri) {
        quota.lookUp(uri);
        Optional<Shown> found = visit.record(uri);
        hasReadPrivate |= found.filter(record -> !record.isPublic()).isPresent();
        return found;
    }
}
