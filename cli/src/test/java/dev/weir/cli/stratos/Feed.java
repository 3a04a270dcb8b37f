package dev.weir.cli.stratos;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.http.OutboundPolicy;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.tokens.ServiceToken;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.TestStratos;
import dev.weir.cli.instance.Resources;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.service.Service;
import dev.weir.sandbox.stratos.StandIn;
import dev.weir.storage.keys.SealException;
import dev.weir.storage.postgres.Database;
import dev.weir.stratos.fetch.Fetching;
import dev.weir.stratos.fetch.Pace;
import dev.weir.stratos.fetch.Report;
import dev.weir.stratos.service.Access;
import dev.weir.stratos.service.StratosMetrics;
import dev.weir.stratos.service.StratosServices;
import dev.weir.stratos.service.Tokens;
import dev.weir.stratos.store.PrivateStore;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

/** One more service, from which the test itself has content fetched into a running Weir's store, with short waits. */
final class Feed implements AutoCloseable {
    static final Pace QUICK = new Pace(Duration.ofMillis(10), Duration.ofMillis(200), Duration.ofMillis(200));

    final StandIn service;
    final List<Request> calls = new CopyOnWriteArrayList<>();
    final Database database;
    private final TestStratos stratos;
    private final Resources resources = new Resources();

    Feed(TestStratos stratos) {
        this.stratos = stratos;
        service = resources.keep(new StandIn(stratos.net.network));
        database = resources.keep(stratos.weir.openForWriting());
        service.intercept(request -> {
            calls.add(request);
            return null;
        });
    }

    /** As one process would, until what is returned is closed. Without a secret it signs tokens. */
    Resources fetch(String secret) {
        return fetch(secret, QUICK);
    }

    Resources fetch(String secret, Pace pace) {
        Did weir = new Did(stratos.client().status().at("/service/did").asText());
        Tokens tokens = (audience, method) -> Optional.of(ServiceToken.sign(
                Service.signingKey(stratos.weir.keys()), weir, audience.value(), method, Instant.now()));
        Resources process = resources.keep(new Resources());
        // Or caughtUp would go on waiting for this process until its report is old.
        process.keep(() -> database.run(sql -> sql.update(
                "DELETE FROM stratos_reports WHERE service = ?", service.did().value())));
        StratosServices services = process.keep(new StratosServices(
                        List.of(new Access(service.did(), secret, null)),
                        tokens,
                        OutboundPolicy.LOOPBACK,
                        stratos.net.url(),
                        List.of())
                .watched());
        process.keep(new Fetching(
                services,
                process.keep(stratos.weir.openForWriting()),
                process.keep(new LiveApps(database)),
                new PrivateStore(stratos.weir.keys()),
                new StratosMetrics(new SimpleMeterRegistry()),
                pace));
        return process;
    }

    /** The stored text, or "nothing". */
    String stored(RecordUri uri) {
        return database.call(sql -> {
            try {
                return new PrivateStore(stratos.weir.keys())
                        .read(sql, uri, service.did())
                        .map(record -> record.value().text("text"))
                        .orElse("nothing");
            } catch (SealException e) {
                throw new AssertionError(e);
            }
        });
    }

    void await(RecordUri uri, String text) {
        Client.eventually().untilAsserted(() -> assertThat(stored(uri)).isEqualTo(text));
    }

    Optional<Report> report() {
        return database.call(sql -> Report.read(sql, service.did()));
    }

    List<Request> callsOf(String method) {
        return calls.stream().filter(call -> call.path().endsWith("." + method)).toList();
    }

    @Override
    public void close() {
        resources.close();
    }
}
