package dev.weir.sandbox.consent;

import dev.weir.atproto.data.BlobRef;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.sandbox.network.Account;
import dev.weir.sandbox.network.Network;
import dev.weir.sandbox.server.Reads;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * An account as it is shown.
 *
 * @param name from its profile, or else its handle
 * @param avatar the address of its picture
 */
public record AccountCard(
        Did did, Handle handle, String name, @Nullable String avatar) {
    private static final RepoPath PROFILE = RepoPath.parse("app.bsky.actor.profile/self");

    static AccountCard of(Network network, Account account) {
        MapValue profile = network.read(account.did(), PROFILE)
                .map(DagCbor::decodeMap)
                .orElse(MapValue.builder().build());
        BlobRef avatar = BlobRef.of(profile.get("avatar"));
        return new AccountCard(
                account.did(),
                account.handle(),
                Quoting.oneLine(
                        profile.findText("displayName")
                                .filter(name -> !name.isBlank())
                                .orElse(account.handle().value()),
                        64),
                avatar == null ? null : Reads.PREFIX + "sync.getBlob?did=" + account.did() + "&cid=" + avatar.cid());
    }

    public String initial() {
        return handle.value().substring(0, 1).toUpperCase(Locale.ROOT);
    }
}
