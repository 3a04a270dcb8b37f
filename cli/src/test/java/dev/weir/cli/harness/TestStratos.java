package dev.weir.cli.harness;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Bundled;
import dev.weir.sandbox.stratos.StandIn;
import dev.weir.storage.postgres.Database;
import dev.weir.stratos.store.PrivateStore;
import java.net.http.HttpResponse;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A network, a stand-in Stratos service on it, and a Weir that names that service. */
public final class TestStratos implements AutoCloseable {
    public final TestNetwork net = new TestNetwork();
    public final StandIn service = new StandIn(net.network);
    public final TestWeir weir = new TestWeir().useOptions("--stratos", service.did());
    private final Map<Did, String> names = new ConcurrentHashMap<>();
    private Client client;

    /** An account that is no member. */
    public Did signUp(String name) {
        Did did = net.signUp(name);
        names.put(did, name);
        return did;
    }

    public Did member(String name, String... boundaries) {
        Did did = signUp(name);
        service.enrol(did, boundaries);
        return did;
    }

    /** Starts Weir, or starts it again, by default with the bundled app. */
    public Client start(AppFiles... apps) {
        client = weir.start(
                TestWeir.settingsFor(net.url()),
                apps.length == 0 ? new AppFiles[] {Bundled.apps().get("stratos")} : apps);
        awaitStubs();
        return client;
    }

    public Client client() {
        return client;
    }

    public void awaitStubs() {
        client.awaitCaughtUp(net.network.lastSeq());
    }

    /** Calls a query, of the bundled app unless its name has a dot. A null viewer is not signed in. */
    public HttpResponse<String> call(Did viewer, String query, Object... parameters) {
        String method = query.contains(".") ? query : "dev.weir.stratos." + query;
        return viewer == null
                ? client.call(method, parameters)
                : client.callAs(viewer, names.get(viewer), method, parameters);
    }

    public JsonNode query(Did viewer, String query, Object... parameters) {
        return Json.parse(Client.ok(call(viewer, query, parameters)));
    }

    /** What a viewer gets of a post: its text, or "locked". */
    public String read(Did viewer, RecordUri post) {
        JsonNode view = query(viewer, "getPost", "uri", post);
        String access = view.required("access").asText();
        return access.equals("open") ? view.at("/record/text").asText() : access;
    }

    /** Waits for all stubs, and then until {@link #read} gives this. */
    public void await(Did viewer, RecordUri post, String expected) {
        awaitStubs();
        Client.eventually().untilAsserted(() -> assertThat(read(viewer, post)).isEqualTo(expected));
    }

    /** Waits until content is stored for a URI, whether or not it is served. */
    public void awaitStored(RecordUri uri) {
        try (Database database = weir.openForReading()) {
            Client.eventually()
                    .until(() -> !database.call(sql -> PrivateStore.entriesAt(sql, uri))
                            .isEmpty());
        }
    }

    @Override
    public void close() {
        weir.close();
        service.close();
        net.close();
    }
}
