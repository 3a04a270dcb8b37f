package dev.weir.cli.instance;

import static java.util.Objects.requireNonNull;

import dev.weir.admin.records.ImportRoutes;
import dev.weir.admin.why.StubStory;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.pds.Repositories;
import dev.weir.cli.options.SettingsException;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.stubs.Readers;
import dev.weir.storage.keys.Keyring;
import dev.weir.storage.postgres.Database;
import dev.weir.stratos.fetch.Fetching;
import dev.weir.stratos.fetch.Pace;
import dev.weir.stratos.members.CurrentMembers;
import dev.weir.stratos.members.IndexedRecords;
import dev.weir.stratos.reading.Vault;
import dev.weir.stratos.repos.RepoImport;
import dev.weir.stratos.repos.Signers;
import dev.weir.stratos.service.StratosMetrics;
import dev.weir.stratos.service.StratosServices;
import dev.weir.stratos.service.Tokens;
import dev.weir.stratos.store.KeyUse;
import dev.weir.stratos.store.PrivateStore;
import dev.weir.stratos.store.StoreUpkeep;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * This process's dealings with the services of {@code --stratos}. Fetching goes with the API, whose DID document is how
 * a service checks Weir's tokens.
 */
final class StratosRole {
    private static final int CONNECTIONS = 4;

    private final Wiring wiring;
    private final StratosMetrics metrics;
    private final StratosServices services;
    private @Nullable Database database;

    StratosRole(Wiring wiring) {
        this.wiring = wiring;
        metrics = new StratosMetrics(wiring.metrics());
        Keyring keys = wiring.keys();
        Tokens tokens = keys == null ? Tokens.NONE : Tokens.of(keys, wiring.service()::join);
        services = wiring.resources()
                .keep(wiring.features().stratos().open(wiring.network(), tokens).watched());
    }

    /** For the API. If no service is named, every stub stays locked. */
    Readers readers(LiveApps apps) {
        if (services.all().isEmpty()) {
            return Readers.NONE;
        } else if (wiring.keys() == null) {
            throw new SettingsException(
                    List.of(
                            "--stratos: private records are stored encrypted, so it needs --secret-file. See: weir keygen --help"));
        }
        database = wiring.forWriting("stratos", CONNECTIONS);
        Keyring keys = requireNonNull(wiring.keys());
        database.run(sql -> KeyUse.requireAll(sql, keys));
        CurrentMembers members = wiring.resources().keep(new CurrentMembers(services, database, apps, metrics));
        return new Vault(keys, members, metrics);
    }

    /** Deleting needs no service, so content goes with its stub even after {@code --stratos} has been left out. */
    void startUpkeep(Database primary) {
        wiring.resources().keep(new StoreUpkeep(database == null ? primary : database, wiring.keys()));
    }

    StubStory story(LiveApps apps) {
        return new StubStory(apps, services, wiring.keys());
    }

    /** Only a process that has checked its keys against the store may import into it. */
    ImportRoutes imports(LiveApps apps) {
        Repositories repositories = wiring.identities().repositories();
        Path scratch = wiring.servers().scratch();
        Signers.PublicRecords fetched = Signers.PublicRecords.fetched(repositories, scratch);
        Database primary = database;
        if (primary == null) {
            return new ImportRoutes(repositories, services, new Signers(fetched), null, scratch);
        }
        IndexedRecords indexed = new IndexedRecords(apps);
        Signers signers = new Signers(uri -> {
            Optional<MapValue> known = primary.call(sql -> indexed.find(sql, uri));
            return known.isPresent() ? known : fetched.find(uri);
        });
        PrivateStore store = new PrivateStore(requireNonNull(wiring.keys()));
        return new ImportRoutes(
                repositories, services, signers, new RepoImport(primary, store, indexed, metrics), scratch);
    }

    /** Call it once the API has its port. */
    void startFetching(LiveApps apps) {
        if (database != null) {
            PrivateStore store = new PrivateStore(requireNonNull(wiring.keys()));
            wiring.resources().keep(new Fetching(services, database, apps, store, metrics, Pace.USUAL));
        }
    }
}
