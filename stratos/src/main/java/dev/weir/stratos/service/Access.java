package dev.weir.stratos.service;

import dev.weir.atproto.http.Subscriber;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.syntax.Did;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How Weir proves itself to one service. Revisions of the real service disagree on that.
 *
 * @param secret a shared one; null to sign service tokens
 * @param carrier where the stream wants it; null to find out
 */
public record Access(
        Did service, @Nullable String secret, @Nullable Carrier carrier) {
    /** Where a credential goes in the call that opens a stream. */
    public enum Carrier {
        BEARER,
        SYNC_TOKEN,
        TOKEN;

        Subscriber.Target carry(URI url, String credential) {
            return this == BEARER
                    ? new Subscriber.Target(url, Map.of("Authorization", "Bearer " + credential), credential)
                    : new Subscriber.Target(
                            Urls.withParameter(url, this == TOKEN ? "token" : "syncToken", credential),
                            Map.of(),
                            credential);
        }
    }

    /** In the order of trying. A secret lasts, so it goes into a URL only if a header will not do. */
    public List<Carrier> carriers() {
        if (carrier != null) {
            return List.of(carrier);
        }
        return secret == null ? List.of(Carrier.SYNC_TOKEN, Carrier.BEARER) : List.of(Carrier.values());
    }

    @Override
    public String toString() {
        return service.value();
    }
}
