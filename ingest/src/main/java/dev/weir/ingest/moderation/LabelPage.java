package dev.weir.ingest.moderation;

import dev.weir.atproto.data.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Labels as they came, and where reading goes on after them. A cursor that is null stays as it is.
 *
 * @param labels not yet checked in any way. A text stands for what could not be decoded, and says why
 */
record LabelPage(
        List<Value> labels, @Nullable Long seq, @Nullable String queryCursor) {}
