package dev.weir.stratos.service;

import dev.weir.atproto.crypto.PrivateKey;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.tokens.ServiceToken;
import dev.weir.queryapi.service.Service;
import dev.weir.storage.keys.Keyring;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Supplier;

/** Makes a fresh service token for one call. */
@FunctionalInterface
public interface Tokens {
    /** For a process that has no key. */
    Tokens NONE = (audience, method) -> Optional.empty();

    Optional<String> sign(Did audience, Nsid method);

    static Tokens of(Keyring keys, Supplier<Service> self) {
        PrivateKey key = Service.signingKey(keys);
        return (audience, method) ->
                Optional.of(ServiceToken.sign(key, self.get().did(), audience.value(), method, Instant.now()));
    }
}
