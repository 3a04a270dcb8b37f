package dev.weir.sandbox.oauth;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What an account has allowed a client, from the use of a code until it is revoked.
 *
 * @param id the hash of that code
 * @param asked the scopes, which may name permission sets
 * @param scope what those came to when the tokens were made
 * @param generation counts the refreshes. Only the tokens of the last one work
 */
public record Grant(
        String id,
        Did did,
        String clientId,
        @Nullable String clientKey,
        String dpopKey,
        String asked,
        String scope,
        Instant end,
        long generation) {
    Grant refreshed(String newScope) {
        return new Grant(id, did, clientId, clientKey, dpopKey, asked, newScope, end, generation + 1);
    }

    MapValue toValue() {
        return MapValue.builder()
                .putText("did", did)
                .put("clientId", clientId)
                .putText("clientKey", clientKey)
                .put("dpopKey", dpopKey)
                .put("asked", asked)
                .put("scope", scope)
                .put("end", end.toEpochMilli())
                .put("generation", generation)
                .build();
    }

    static Grant parse(String id, MapValue value) {
        return new Grant(
                id,
                new Did(value.text("did")),
                value.text("clientId"),
                value.findText("clientKey").orElse(null),
                value.text("dpopKey"),
                value.text("asked"),
                value.text("scope"),
                Instant.ofEpochMilli(value.integer("end")),
                value.integer("generation"));
    }
}
