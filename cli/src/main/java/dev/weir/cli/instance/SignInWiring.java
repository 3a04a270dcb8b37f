package dev.weir.cli.instance;

import dev.weir.atproto.syntax.Did;
import dev.weir.ingest.identity.Identities;
import dev.weir.oauth.SignIn;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.service.Origins;
import dev.weir.storage.keys.Keyring;
import dev.weir.storage.postgres.Database;
import java.util.function.Consumer;

/** Makes sign-in from what a process has. */
final class SignInWiring {
    private SignInWiring() {}

    /**
     * Sessions are read with the pool of the queries, which goes on when a full disk stops all writes. A replica will not
     * do, since it may not know of a sign-out yet.
     */
    static SignIn start(
            Wiring wiring, Database queries, Database primary, Origins origins, LiveApps apps, Consumer<Did> listener) {
        Keyring keys = wiring.keys();
        if (keys == null) {
            return SignIn.unavailable();
        }
        Identities identities = wiring.identities();
        return SignIn.start(
                new SignIn.Storage(wiring.roles().replica() == null ? queries : primary, primary, keys),
                new SignIn.Network(
                        wiring.http(),
                        did -> identities.documents().resolveSince(did, System.nanoTime()),
                        identities.handles(),
                        wiring.features().demo() != null),
                wiring.service()::join,
                origins,
                apps,
                listener,
                wiring.metrics());
    }
}
