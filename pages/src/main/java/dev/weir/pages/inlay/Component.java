package dev.weir.pages.inlay;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordKey;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A component's record, read leniently: it has met no lexicon. */
record Component(MapValue value) {
    static final Nsid COLLECTION = new Nsid("at.inlay.component");

    private static final int MAX_IMPORTS = 16;

    /** How well a component suits a record, the best first. */
    enum Fit {
        ITS_COLLECTION,
        ANY_COLLECTION,
        NONE
    }

    List<Did> imports() {
        return new Node.Data(value)
                .get("imports").map(Node::list).orElse(List.of()).stream()
                        .limit(MAX_IMPORTS)
                        .flatMap(item -> item instanceof Node.Data data
                                        && data.value() instanceof Value.Text text
                                        && Did.isValid(text.value())
                                ? Stream.of(new Did(text.value()))
                                : Stream.empty())
                        .toList();
    }

    /** The prop that takes a record's URI, if it views records. */
    Optional<String> viewProp() {
        return accepted("#viewRecord").findAny().flatMap(any -> view()).flatMap(view -> view.text("prop"));
    }

    /** Whether that prop may be something other than a record. */
    boolean viewsValues() {
        return accepted("#viewPrimitive").findAny().isPresent();
    }

    Fit fit(Nsid collection, RecordKey rkey) {
        return accepted("#viewRecord")
                .filter(entry -> entry.text("rkey").map(rkey.value()::equals).orElse(true))
                .map(entry -> entry.text("collection")
                        .map(named -> named.equals(collection.value()) ? Fit.ITS_COLLECTION : Fit.NONE)
                        .orElse(Fit.ANY_COLLECTION))
                .min(Comparator.naturalOrder())
                .orElse(Fit.NONE);
    }

    /** The record that a bare DID stands for. */
    Optional<AtUri> recordOf(Did account) {
        return accepted("#viewRecord")
                .flatMap(entry -> entry
                        .text("collection")
                        .flatMap(collection ->
                                entry.text("rkey").map(rkey -> "at://" + account + '/' + collection + '/' + rkey))
                        .flatMap(AtUri::tryParse)
                        .stream())
                .findFirst();
    }

    private Optional<Node> view() {
        return new Node.Data(value).get("view");
    }

    private Stream<Node> accepted(String kind) {
        return view().flatMap(view -> view.get("accepts")).map(Node::list).orElse(List.of()).stream()
                .filter(entry -> entry.text(MapValue.TYPE).equals(Optional.of(COLLECTION + kind)));
    }
}
