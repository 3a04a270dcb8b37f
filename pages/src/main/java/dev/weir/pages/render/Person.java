package dev.weir.pages.render;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An account that the viewer may see.
 *
 * @param handle {@link Handle#INVALID} if none is verified
 * @param avatar an address that a page may load
 * @param labels the values of those on the account and on its profile
 */
public record Person(
        Did did,
        Handle handle,
        @Nullable String displayName,
        @Nullable String avatar,
        List<String> labels) {
    /** Its handle with an {@code @}, or else its DID. */
    public String address() {
        return handle.equals(Handle.INVALID) ? did.value() : "@" + handle;
    }

    public String name() {
        return displayName == null ? address() : displayName;
    }

    /** Stands in for an avatar. */
    public String initial() {
        return name().codePoints()
                .filter(Character::isLetterOrDigit)
                .mapToObj(letter -> Character.toString(Character.toUpperCase(letter)))
                .findFirst()
                .orElse("@");
    }
}
