package dev.weir.lexicons.pages;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.keys.RecordPath;
import java.util.List;
import java.util.Map;

/**
 * An app's {@code pages}. Nothing stored depends on it.
 *
 * @param trusted whose components and view definitions it uses, in order
 * @param markdown the paths that its tables call Markdown, by collection
 */
public record PagePlan(
        List<Did> trusted,
        Placeholders placeholders,
        Map<Nsid, Mapping> mappings,
        Map<Nsid, List<RecordPath>> markdown) {
    public static final PagePlan NONE = new PagePlan(List.of(), Placeholders.USUAL, Map.of(), Map.of());

    /** The lexicons of proposals that have no agreed names yet: view definitions, blocks and spans. */
    public record Placeholders(Nsid views, Nsid block, Nsid span) {
        /** The names in the proposals' own examples. */
        public static final Placeholders USUAL = new Placeholders(
                new Nsid("example.lexicon.view.record"), new Nsid("com.example.block"), new Nsid("com.example.span"));
    }
}
