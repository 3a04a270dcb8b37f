package dev.weir.cli.instance;

import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.identity.HttpDidResolver;
import dev.weir.atproto.identity.ServiceResolver;
import dev.weir.atproto.syntax.Did;
import dev.weir.cli.settings.FeatureSettings;
import dev.weir.cli.settings.NetworkSettings;
import dev.weir.cli.settings.Roles;
import dev.weir.cli.settings.ServerSettings;
import dev.weir.ingest.identity.Identities;
import dev.weir.ingest.moderation.Labelers;
import dev.weir.queryapi.service.Service;
import dev.weir.storage.keys.Keyring;
import dev.weir.storage.postgres.Database;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * What the roles of one process are made from.
 *
 * @param service complete once the API, if this process has one, has its port
 */
record Wiring(
        Roles roles,
        Servers servers,
        NetworkSettings network,
        ServerSettings server,
        FeatureSettings features,
        GuardedHttpClient http,
        Identities identities,
        CompletableFuture<Service> service,
        MeterRegistry metrics,
        Resources resources) {
    ServiceResolver services() {
        return new HttpDidResolver(http, network.plc());
    }

    Labelers labelers() {
        List<Did> dids = network.ingest().labelers();
        GuardedHttpClient client = dids.isEmpty() ? http : resources.keep(network.newClientForLabelers());
        return new Labelers(dids, new HttpDidResolver(client, network.plc()), client, metrics);
    }

    /** Null in a process that has neither a data folder nor a secret file. */
    @Nullable
    Keyring keys() {
        return servers.safeguards().keys();
    }

    /** A pool on the primary server, which is measured, and closed with the process. */
    Database forWriting(String purpose, int connections) {
        return resources.keep(servers.forWriting(purpose, connections).measuredBy(metrics));
    }
}
