package dev.weir.richtext.read;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Nsid;

/**
 * The lexicons of block and span documents, which have no agreed names yet.
 *
 * @param block defines {@code #text}, {@code #header} and the other blocks
 * @param span defines a span, and features such as {@code #link}
 */
public record BlockTypes(Nsid block, Nsid span) {
    /** The proposal's own placeholders. */
    public static final BlockTypes DEFAULT =
            new BlockTypes(new Nsid("com.example.block"), new Nsid("com.example.span"));

    String kindOfBlock(MapValue value) {
        return Fields.kind(value, block.value() + '#');
    }

    String kindOfFeature(MapValue value) {
        return Fields.kind(value, span.value() + '#');
    }
}
