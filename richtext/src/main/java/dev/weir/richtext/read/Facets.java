package dev.weir.richtext.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.richtext.model.Document;
import dev.weir.richtext.model.Inline;
import dev.weir.richtext.model.Style;
import dev.weir.richtext.model.Target;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Reads text with facets, which style or link ranges of its UTF-8 bytes, as Bluesky and Leaflet write them. A range
 * that splits a character takes all of it. Styles that overlap add up, and of links the one listed first holds.
 */
public final class Facets {
    private static final String BLUESKY = "app.bsky.richtext.facet#";
    private static final String LEAFLET = "pub.leaflet.richtext.facet#";

    /** Where a feature starts or ends. {@code order} is its place among the text's features. */
    private record Edge(int at, boolean isStart, int order, MapValue feature) {}

    private final Draft draft;
    private final int depth;
    private final List<Inline> line = new ArrayList<>();
    private final Map<Style, Integer> styles = new HashMap<>();
    private final TreeMap<Integer, Target> links = new TreeMap<>();

    private Facets(Draft draft, int depth) {
        this.draft = draft;
        this.depth = depth;
    }

    /** Without facets, this reads plain text. An empty line starts a paragraph. */
    public static Document read(String text, @Nullable Value facets) {
        Draft draft = new Draft();
        return draft.finish(Lines.paragraphs(line(text, facets, draft, 0), draft));
    }

    static List<Inline> line(String text, @Nullable Value facets, Draft draft, int depth) {
        return new Facets(draft, depth).split(text.getBytes(UTF_8), Fields.objects(facets));
    }

    private List<Inline> split(byte[] text, List<MapValue> facets) {
        int done = 0;
        for (Edge edge : edges(text, facets)) {
            add(new String(text, done, edge.at() - done, UTF_8));
            done = edge.at();
            cross(edge);
        }
        add(new String(text, done, text.length - done, UTF_8));
        return line;
    }

    private void add(String text) {
        draft.span(line, text, styles.keySet(), links.isEmpty() ? null : links.get(links.firstKey()));
    }

    /** In the order of the text. The sort is stable, so an empty range starts before it ends. */
    private static List<Edge> edges(byte[] text, List<MapValue> facets) {
        List<Edge> edges = new ArrayList<>();
        for (MapValue facet : facets) {
            MapValue index = Fields.object(facet, "index");
            int start = Fields.number(index, "byteStart", -1, -1, text.length);
            int end = Fields.number(index, "byteEnd", -1, -1, text.length);
            if (start < 0 || end < start) {
                continue;
            }
            int from = boundary(text, start, -1);
            int to = start == end ? from : boundary(text, end, 1);
            for (MapValue feature : Fields.objects(facet.get("features"))) {
                int order = edges.size();
                edges.add(new Edge(from, true, order, feature));
                edges.add(new Edge(to, false, order, feature));
            }
        }
        edges.sort(Comparator.comparingInt(Edge::at));
        return edges;
    }

    private static int boundary(byte[] text, int offset, int step) {
        int at = offset;
        while (at < text.length && (text[at] & 0xC0) == 0x80) {
            at += step;
        }
        return at;
    }

    private void cross(Edge edge) {
        MapValue feature = edge.feature();
        String kind = Fields.kind(feature, BLUESKY) + Fields.kind(feature, LEAFLET);
        Features.style(kind)
                .ifPresent(style -> styles.merge(style, edge.isStart() ? 1 : -1, (a, b) -> a + b == 0 ? null : a + b));
        if (edge.isStart()) {
            Features.link(kind, feature).ifPresent(link -> links.put(edge.order(), link));
            if (kind.equals("id") && draft.admits()) {
                line.add(new Inline.Anchor(draft.take(Fields.text(feature, "id"))));
            }
        } else {
            links.remove(edge.order());
            if (kind.equals("footnote") && draft.admits(depth + 1)) {
                footnote(feature);
            }
        }
    }

    private void footnote(MapValue feature) {
        String id = draft.take(Fields.text(feature, "footnoteId"));
        String text = Fields.text(feature, "contentPlaintext");
        draft.note(id, Lines.paragraphs(line(text, feature.get("contentFacets"), draft, depth + 1), draft));
        line.add(new Inline.NoteMark(id));
    }
}
