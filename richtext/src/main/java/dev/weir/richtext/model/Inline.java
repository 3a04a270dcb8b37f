package dev.weir.richtext.model;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A piece of a line. Pieces never nest: text is split wherever its style or its link changes. */
public sealed interface Inline {
    default @Nullable Target link() {
        return null;
    }

    static boolean isBlank(List<Inline> line) {
        return line.stream()
                .allMatch(inline -> inline instanceof Span span && span.text().isBlank());
    }

    /** Text, in which a line feed breaks the line. */
    record Span(String text, Set<Style> styles, @Nullable Target link) implements Inline {
        public Span {
            styles = Set.copyOf(styles);
        }

        public static Span plain(String text) {
            return new Span(text, Set.of(), null);
        }
    }

    /** An image among words. */
    record Picture(Image image, @Nullable Target link) implements Inline {}

    /** Refers to one of {@link Document#notes}. */
    record NoteMark(String id) implements Inline {}

    /** What a {@link Target.Place} leads to. */
    record Anchor(String id) implements Inline {}
}
