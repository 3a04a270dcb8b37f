package dev.weir.sandbox.consent;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.tokens.Randoms;
import dev.weir.sandbox.memory.StoredMap;
import dev.weir.sandbox.oauth.Ask;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The scopes that each account has allowed each confidential or trusted client, word by word. */
public record Consents(StoredMap store) {
    /** Beyond this, earlier scopes are forgotten and so asked for again. */
    private static final int MAX_LENGTH = 16 * 1024;

    boolean covers(Ask ask, Did did) {
        return ask.client().isRemembered()
                && allowed(ask, did).containsAll(ask.permissions().known());
    }

    void remember(Ask ask, Did did) {
        if (ask.client().isRemembered()) {
            Set<String> words = new LinkedHashSet<>(allowed(ask, did));
            words.addAll(ask.permissions().known());
            String all = String.join(" ", words);
            store.put(
                    key(ask, did),
                    MapValue.builder()
                            .put(
                                    "scope",
                                    all.length() > MAX_LENGTH
                                            ? String.join(" ", ask.permissions().known())
                                            : all)
                            .build());
        }
    }

    private List<String> allowed(Ask ask, Did did) {
        return store.find(key(ask, did))
                .map(entry -> List.of(entry.text("scope").split(" ", -1)))
                .orElse(List.of());
    }

    private static String key(Ask ask, Did did) {
        return Randoms.hash(did + " " + ask.client().id());
    }
}
