package dev.weir.queryapi.select;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.labels.Label;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.lexicons.tables.Profile;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How an account is shown.
 *
 * @param labels those that the request wants
 */
public record Author(Did did, Handle handle, Profile profile, List<MapValue> labels) {
    /**
     * Whether a page may show the account, or anything that it wrote, to this viewer, who is null if not signed in. The
     * API does not ask: it attaches the label, and leaves the choice to its client.
     */
    public boolean allowsPagesFor(@Nullable Did viewer) {
        return viewer != null || !profile.selfLabels().contains(Label.NO_UNAUTHENTICATED);
    }
}
