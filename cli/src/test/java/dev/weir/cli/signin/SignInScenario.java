package dev.weir.cli.signin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.syntax.Did;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.TestWeir;
import dev.weir.lexicons.app.Bundled;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.storage.postgres.Database;
import java.net.http.HttpResponse;
import java.util.function.Function;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;

/** One Weir for all the tests of a class, with the music and blog apps, and a server at which ana and bo sign in. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class SignInScenario {
    static final String FRONT_END = "https://app.example.com";

    final TestNetwork net = new TestNetwork();
    final FakePds pds = new FakePds(net);
    final FakeAuthServer auth = pds.auth;
    final TestWeir weir = new TestWeir().useOptions("--allow-origin", FRONT_END);
    final Did ana = net.signUp("ana");
    final Did bo = net.signUp("bo");
    Client client;
    Visitor visitor;

    @BeforeAll
    void start() {
        net.commit(ana); // a repository has one from the start
        client = weir.start(
                TestWeir.settingsFor(net.url()),
                TestWeir.music(),
                Bundled.apps().get("blog"));
    }

    @BeforeEach
    void forget() {
        pds.intercept(request -> null);
        auth.reset();
        visitor = new Visitor(client.api());
    }

    @AfterAll
    void stop() {
        weir.close();
        net.close();
    }

    /** Replaces the server's answer at one path. */
    void answer(String path, Function<Request, Response> answer) {
        pds.intercept(request -> request.path().equals(path) ? answer.apply(request) : null);
    }

    void update(String statement) {
        try (Database database = weir.openForWriting()) {
            database.run(sql -> sql.update(statement));
        }
    }

    static void assertError(HttpResponse<String> response, int status, String error) {
        assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
        assertThat(Json.parse(response.body()).get("error").asText()).isEqualTo(error);
    }

    static void assertPage(HttpResponse<String> response, int status, String... texts) {
        assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
        assertThat(response.headers().firstValue("Content-Type")).hasValue("text/html; charset=utf-8");
        assertThat(response.body()).contains(texts);
    }
}
