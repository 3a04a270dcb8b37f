package dev.weir.pages.lookup;

import dev.weir.atproto.syntax.Did;
import dev.weir.pages.render.AppRules;
import dev.weir.pages.shell.Links;
import org.jspecify.annotations.Nullable;

/** What the look-ups of one request share. */
record Setting(
        @Nullable Did viewer,
        AppRules rules,
        Links links,
        Index index,
        OnDemand onDemand,
        Budget budget,
        MediaLinks media) {}
