package dev.weir.pages.definitions;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.pages.render.Renderer;
import dev.weir.pages.render.Rendering;
import dev.weir.pages.render.Shown;
import dev.weir.pages.render.Size;
import dev.weir.pages.render.Visit;
import dev.weir.pages.shell.Links;
import dev.weir.pages.shell.Templates;
import dev.weir.pages.shell.Wording;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Draws a record by the first view definition that shows something of it: the viewer's, a trusted account's, the lexicon owner's. */
public final class ViewRenderer implements Renderer {
    private static final int MAX_VIEWS = 32;
    private static final int MAX_CARD_TEXT = 400;

    private final LexiconOwners owners;

    public ViewRenderer(LexiconOwners owners) {
        this.owners = owners;
    }

    @Override
    public String name() {
        return "view";
    }

    @Override
    public List<String> styles() {
        return List.of("components.css");
    }

    @Override
    public Rendering render(Shown record, Size size, Visit visit) {
        Nsid collection = record.uri().collection();
        Set<Did> authors = new LinkedHashSet<>();
        Optional.ofNullable(visit.viewer()).ifPresent(authors::add);
        authors.addAll(visit.trusted(collection));
        Rendering chosen = firstOf(authors, record, size, visit);
        if (chosen instanceof Rendering.Drawn) {
            return chosen;
        }
        Rendering owned = firstOf(owners.of(collection, visit).stream().toList(), record, size, visit);
        return owned instanceof Rendering.Drawn || chosen.equals(Rendering.NONE) ? owned : chosen;
    }

    private static Rendering firstOf(Collection<Did> authors, Shown record, Size size, Visit visit) {
        RecordKey key = new RecordKey(record.uri().collection().value());
        Rendering outcome = Rendering.NONE;
        for (Did author : authors) {
            for (Nsid collection : visit.definitionCollections()) {
                Shown definition =
                        visit.record(new AtUri(author, collection, key)).orElse(null);
                if (definition == null) {
                    continue;
                }
                List<ViewLine> lines = fill(definition, new Placeholders(record), size, visit.links());
                String whose = definition.author().address();
                if (!lines.isEmpty()) {
                    return new Rendering.Drawn(
                            Templates.fill("components/views", visit.links(), lines),
                            author.equals(visit.viewer()) ? "your view definition" : "a view definition of " + whose,
                            definition.uri());
                } else if (outcome.equals(Rendering.NONE)) {
                    outcome = new Rendering.Passed(
                            "The view definition of " + whose + " has no view that fits this record.");
                }
            }
        }
        return outcome;
    }

    private static List<ViewLine> fill(Shown definition, Placeholders values, Size size, Links links) {
        List<ViewLine> lines = new ArrayList<>();
        List<Value> views = definition
                .value()
                .find("views", Value.Array.class)
                .map(Value.Array::items)
                .orElse(List.of());
        for (Value item : views.subList(0, Math.min(views.size(), MAX_VIEWS))) {
            if (!(item instanceof MapValue view)) {
                continue;
            }
            String kind = view.findText(MapValue.TYPE)
                    .orElse("")
                    .replace(definition.uri().collection() + "#", "#");
            Optional<String> text = view.findText("text")
                    .flatMap(values::text)
                    .filter(filled -> !filled.isBlank())
                    .map(filled -> size == Size.CARD ? Wording.shorten(filled, MAX_CARD_TEXT) : filled);
            Optional<String> address = view.findText("url").flatMap(values::address);
            Destination destination =
                    address.flatMap(filled -> Destination.of(filled, links)).orElse(null);
            if (kind.equals("#text") || (kind.equals("#link") && address.isPresent())) {
                boolean isLink = kind.equals("#link") && destination != null;
                text.or(() -> address.filter(any -> isLink))
                        .ifPresent(shown -> lines.add(new ViewLine(shown, destination, isLink)));
            }
        }
        return lines;
    }
}
