package dev.weir.oauth.access;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.HttpAnswer;
import dev.weir.atproto.http.HttpCall;
import dev.weir.atproto.http.HttpReply;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class GrantedTokensTest {
    private record Granting(String scope, List<HttpCall> calls) implements Account {
        @Override
        public Did did() {
            return new Did("did:plc:ana");
        }

        @Override
        public URI pds() {
            return URI.create("https://pds.test");
        }

        @Override
        public HttpReply call(HttpCall call, GuardedHttpClient.Limits limits) {
            calls.add(call);
            return new HttpReply(
                    new HttpAnswer(200, Bytes.wrap("{\"token\":\"a.b.c\"}".getBytes(StandardCharsets.UTF_8))),
                    Map.of());
        }
    }

    private static Optional<String> find(Accounts accounts) {
        Request request = new Request("GET", "/", Map.of(), Map.of(), Bytes.wrap(new byte[0]), null, null);
        return new GrantedTokens(accounts)
                .find(request, "did:plc:far#inlay", new Nsid("com.example.Far"), Duration.ofSeconds(1));
    }

    @Test
    void onlyAGrantedCallGetsAToken() {
        List<HttpCall> calls = new ArrayList<>();
        assertThat(find(request -> {
                    throw new HttpError(401, "AuthenticationRequired", "Nobody");
                }))
                .isEmpty();
        assertThat(find(request -> new Granting("atproto rpc:com.example.Other?aud=*", calls)))
                .isEmpty();
        assertThat(find(request -> new Granting("atproto rpc:com.example.Far?aud=*", calls)))
                .contains("a.b.c");
        assertThat(calls)
                .extracting(call -> call.url().getQuery())
                .containsExactly("aud=did:plc:far#inlay&lxm=com.example.Far");
    }
}
