package dev.weir.cli.instance;

import dev.weir.admin.survey.Survey;
import dev.weir.cli.settings.Roles;
import dev.weir.cli.settings.Roles.Role;
import dev.weir.storage.log.Log;
import dev.weir.storage.postgres.Database;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Locale;

/** Starts the metrics that belong to no one role. A process watches the servers that its roles need, and no other. */
final class Monitoring {
    private Monitoring() {}

    static void start(Roles roles, Servers servers, Log log, MeterRegistry metrics, Resources resources) {
        for (Role role : Role.values()) {
            Gauge.builder("weir.role", () -> roles.has(role) ? 1 : 0)
                    .description("1 for each role that this process runs")
                    .tag("role", role.name().toLowerCase(Locale.ROOT))
                    .register(metrics);
        }
        Database primary = resources.keep(servers.forReading("survey", Survey.CONNECTIONS));
        Survey survey = resources.keep(new Survey(metrics, servers.scratch())).watch("primary", primary);
        if (roles.has(Role.INGEST) || roles.has(Role.INDEXER)) {
            survey.watchPipeline(primary, log);
        }
        if (roles.has(Role.API) && roles.replica() != null) {
            survey.watch("replica", resources.keep(servers.at(roles.replica()).forReading("survey-replica", 1)));
        }
    }
}
