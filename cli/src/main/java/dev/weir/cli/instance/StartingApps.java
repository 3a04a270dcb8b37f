package dev.weir.cli.instance;

import static java.util.stream.Collectors.toSet;

import dev.weir.cli.settings.AppSettings;
import dev.weir.cli.settings.Roles;
import dev.weir.indexer.generations.Installer;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.catalog.Generation;
import dev.weir.storage.postgres.Database;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts the apps of the settings into the catalog, when a process starts. */
final class StartingApps {
    private static final Logger LOG = LoggerFactory.getLogger(StartingApps.class);

    private StartingApps() {}

    /**
     * With no app named, a process that is one of several adds nothing to what the others have chosen. It brings the
     * bundled apps that are there up to date, and installs them all only if there is no app yet. An API does neither.
     */
    static void install(AppSettings apps, Roles roles, Database database) {
        Installer installer = new Installer(database);
        boolean writes = roles.has(Roles.Role.INGEST) || roles.has(Roles.Role.INDEXER);
        if (!apps.areNamed() && (!writes || installer.offerAsFirst(apps.plans()))) {
            return;
        }
        Set<String> installed = database.call(sql -> new Catalog(sql, database.prefix()).current()).stream()
                .map(Generation::app)
                .collect(toSet());
        for (AppPlan plan : apps.plans()) {
            plan.warnings().forEach(warning -> LOG.warn("{}: {}", plan.name(), warning));
            if (apps.areNamed()) {
                installer.install(plan);
            } else if (roles.areAll() || installed.contains(plan.name())) {
                installer.offer(plan);
            }
        }
    }
}
