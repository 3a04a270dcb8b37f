package dev.weir.stratos.store;

import static java.util.stream.Collectors.joining;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.queryapi.stubs.Topic;
import dev.weir.storage.keys.Keyring;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The keyed hashes under which private records are indexed: one for each pair of a grant and a topic. So whoever lacks
 * the grant cannot look for the topic. Without the key, terms show which records have such a pair in common, and never
 * what it is.
 */
public record Terms(Keyring.Key key) {
    private static final int BYTES = 16;
    private static final int MAX_LINKS = 200;

    public Bytes of(Nsid collection, Grant grant, Topic topic) {
        Stream<String> about = topic instanceof Topic.Link link
                ? Stream.of(link.path(), link.target())
                : topic instanceof Topic.Boundary boundary ? Stream.of(boundary.name()) : Stream.empty();
        String text = Stream.concat(
                        Stream.of(
                                collection.value(),
                                grant.service().value(),
                                grant.kind().name(),
                                grant.name()),
                        about)
                .map(part -> part.length() + ":" + part)
                .collect(joining());
        return key.hash("private terms", text).slice(0, BYTES);
    }

    /** It takes the links at every path, so nothing needs indexing again when an app declares another. */
    List<Bytes> of(PrivateRecord record) {
        List<Topic> topics = new ArrayList<>(List.of(Topic.ANYTHING));
        record.boundaries().orElse(Set.of()).forEach(name -> topics.add(new Topic.Boundary(name)));
        Set<Topic.Link> links = new LinkedHashSet<>();
        record.value().fields().forEach((name, value) -> addLinks(name, value, links));
        // A long array must not crowd out a reply's parent.
        links.stream()
                .sorted(Comparator.comparing(link -> link.path().contains("[]")))
                .limit(MAX_LINKS)
                .forEach(topics::add);
        return Grant.ofRecord(record).stream()
                .flatMap(grant -> topics.stream().map(topic -> of(record.uri().collection(), grant, topic)))
                .toList();
    }

    private static void addLinks(String path, Value value, Set<Topic.Link> links) {
        if (value instanceof MapValue map) {
            map.fields().forEach((name, inner) -> addLinks(path + '.' + name, inner, links));
        } else if (value instanceof Value.Array array) {
            array.items().forEach(item -> addLinks(path + "[]", item, links));
        } else if (value instanceof Value.Text text && AtUri.isValid(text.value())) {
            links.add(new Topic.Link(path, text.value()));
        }
    }
}
