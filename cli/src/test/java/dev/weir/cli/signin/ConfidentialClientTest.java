package dev.weir.cli.signin;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.Scenario;
import dev.weir.cli.harness.TestWeir;
import dev.weir.cli.settings.Roles;
import dev.weir.cli.settings.SecretFile;
import dev.weir.storage.keys.Keyring;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Weir at an https URL, against a server that verifies each assertion with the keys that Weir publishes. */
class ConfidentialClientTest extends Scenario {
    private static final String URL = "https://api.example.com";
    private static final String METADATA = "/oauth-client-metadata.json";

    private final FakePds pds = new FakePds(net);
    private final FakeAuthServer auth = pds.auth;

    private URI restart(TestWeir instance, Keyring keys) {
        instance.useKeys(keys);
        URI api = instance.start(TestWeir.settingsFor(net.url())).api();
        auth.findClientAt(api);
        return api;
    }

    /** Returns the id of the key with which the refresh was signed. */
    private String refresh(Visitor visitor) {
        auth.expireAccessTokens();
        auth.assertions.clear();
        int before = auth.refreshes();
        Client.ok(visitor.post("/xrpc/dev.weir.music.comments.delete", "{\"rkey\":\"3kaaaaaaaaaa2\"}"));
        assertThat(auth.refreshes()).isEqualTo(before + 1);
        return auth.assertions.get(0);
    }

    @Test
    void aGrantOutlivesARollingRotation(@TempDir Path folder) {
        addTrack(ana, "One");
        addTrack(bo, "Two");
        SecretFile file = SecretFile.in(folder);
        Outcome.of("keygen", file.path()).succeeded();
        Keyring first = file.read();
        weir.usePublicUrl(URI.create(URL));
        URI one = restart(weir, first);
        Visitor early = new Visitor(one).signIn("music", ana);
        assertThat(auth.assertions).isNotEmpty().containsOnly(first.current().id());
        assertThat(early.cookieHeader()).startsWith("__Host-");

        try (TestWeir twin = weir.only(new Roles(Set.of(Roles.Role.API), null));
                TestWeir third = weir.only(new Roles(Set.of(Roles.Role.API), null))) {
            // One instance has the added key and one lacks it.
            Outcome.of("keygen", "--rotate", file.path()).succeeded();
            URI two = restart(twin, file.read());
            assertThat(refresh(early.at(two))).isEqualTo(first.current().id());
            assertThat(refresh(new Visitor(two).signIn("music", bo).at(one)))
                    .isEqualTo(first.current().id());

            // One uses the new key, and the other only knows it.
            Outcome.of("keygen", "--promote", file.path()).succeeded();
            Keyring.Key second = file.read().current();
            URI three = restart(third, file.read());
            auth.findClientAt(two);
            Visitor late = new Visitor(three).signIn("music", bo);
            assertThat(refresh(early.at(three))).isEqualTo(first.current().id());
            assertThat(refresh(early.at(two))).isEqualTo(first.current().id());
            assertThat(refresh(late.at(two)))
                    .isEqualTo(second.id())
                    .isNotEqualTo(first.current().id());
            assertThat(refresh(late)).isEqualTo(second.id());

            // Without the old key its sessions stop, but are not destroyed.
            three = restart(third, new Keyring(List.of(second)));
            SignInScenario.assertError(early.at(three).get("/oauth/session"), 401, "SessionExpired");
            assertThat(refresh(late.at(three))).isEqualTo(second.id());
            assertThat(early.at(two).session().get("did").asText()).isEqualTo(ana.value());
        }
    }

    @Test
    void itsDocumentsNameEveryScopeAndNoSecret() {
        weir.usePublicUrl(URI.create(URL));
        start(TestWeir.music().inEnvironment("permission_set", "music"));
        auth.findClientAt(client.api());
        Visitor visitor = new Visitor(client.api());

        JsonNode metadata = Json.parse(Client.ok(visitor.get(METADATA)));
        assertThat(metadata.get("client_id").asText()).isEqualTo(URL + METADATA);
        assertThat(metadata.at("/redirect_uris/0").asText()).isEqualTo(URL + "/oauth/callback");
        assertThat(metadata.get("token_endpoint_auth_method").asText()).isEqualTo("private_key_jwt");
        assertThat(metadata.get("scope").asText()).contains("include:fm.plyr.authFullApp");
        assertThat(Json.parse(Client.ok(visitor.get(metadata.get("jwks_uri").asText())))
                        .get("keys"))
                .singleElement()
                .matches(key -> key.has("x") && !key.has("d"));

        // This server finds no permission set, and still remembers other scopes under the usual id.
        pds.intercept(request -> request.path().equals("/oauth/par")
                        && FakeAuthServer.formOf(request).get("client_id").equals(URL + METADATA)
                ? Proofs.refusal("invalid_scope").toResponse()
                : null);
        HttpResponse<String> end = visitor.get(visitor.callbackOf(visitor.login("handle", ana)));
        assertThat(end.headers().firstValue("Set-Cookie").orElseThrow()).contains("Secure", "HttpOnly", "SameSite=Lax");
        assertThat(visitor.session().get("scope").asText()).contains("repo:fm.plyr.like");
    }
}
