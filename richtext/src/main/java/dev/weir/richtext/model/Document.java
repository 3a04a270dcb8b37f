package dev.weir.richtext.model;

import dev.weir.atproto.syntax.AtUri;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A text with structure.
 *
 * @param notes the footnotes, by the id that an {@link Inline.NoteMark} names
 */
public record Document(List<Block> blocks, Map<String, List<Block>> notes) {
    public Document {
        blocks = List.copyOf(blocks);
        notes = Collections.unmodifiableMap(new LinkedHashMap<>(notes));
    }

    public boolean isEmpty() {
        return blocks.isEmpty();
    }

    /** Every block at any depth, in reading order, without the footnotes. */
    public List<Block> allBlocks() {
        List<Block> all = new ArrayList<>();
        collect(blocks, all);
        return all;
    }

    private static void collect(List<Block> blocks, List<Block> all) {
        for (Block block : blocks) {
            all.add(block);
            collect(block.children(), all);
        }
    }

    /** The first image that stands by itself, which can serve as a cover. */
    public Optional<Image> firstImage() {
        return allBlocks().stream()
                .flatMap(block -> block instanceof Block.Gallery gallery ? gallery.images().stream() : Stream.empty())
                .findFirst();
    }

    /** The records and accounts that it embeds, so that their cards can be loaded together. */
    public List<AtUri> embeds() {
        return allBlocks().stream()
                .flatMap(block -> block instanceof Block.Embed embed ? Stream.of(embed.uri()) : Stream.empty())
                .distinct()
                .toList();
    }
}
