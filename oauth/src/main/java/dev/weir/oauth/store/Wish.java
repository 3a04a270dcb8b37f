package dev.weir.oauth.store;

import dev.weir.oauth.site.ReturnAddress;

/**
 * What a viewer has asked for.
 *
 * @param app the name of the app to sign in to; empty for none
 * @param account a handle, a DID or a server, as it was typed; empty if none has been named yet
 * @param isSilent whether to try without showing the viewer anything
 */
public record Wish(String app, String account, ReturnAddress page, boolean isSilent) {
    public Wish aloud() {
        return new Wish(app, account, page, false);
    }
}
