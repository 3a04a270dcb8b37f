package dev.weir.atproto.pds;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.HttpAnswer;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RepoPath;
import java.io.IOException;
import java.time.Duration;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** An account that has signed in to its PDS with a password. Each call blocks. No message holds a secret. */
public final class AccountSession implements AutoCloseable {
    private static final GuardedHttpClient.Limits LIMITS =
            new GuardedHttpClient.Limits(256 * 1024, Duration.ofSeconds(30));
    private static final Pattern TOKEN = Pattern.compile("[!-~]+");

    private final HostClient pds;
    private final Did did;
    private final String accessToken;
    private final String refreshToken;

    private AccountSession(HostClient pds, Did did, String accessToken, String refreshToken) {
        this.pds = pds;
        this.did = did;
        this.accessToken = accessToken;
        this.refreshToken = refreshToken;
    }

    public static AccountSession open(HostClient pds, Did did, String password) throws FetchException {
        MapValue input = MapValue.builder()
                .putText("identifier", did)
                .put("password", password)
                .build();
        JsonNode answer = call(pds, "server.createSession", input, null, password);
        String access = answer.path("accessJwt").asText();
        String refresh = answer.path("refreshJwt").asText();
        if (!TOKEN.matcher(access).matches() || !TOKEN.matcher(refresh).matches()) {
            throw new FetchException(pds.host().getAuthority() + " answered createSession with no tokens");
        }
        return new AccountSession(pds, did, access, refresh);
    }

    /**
     * Writes a record, unless somebody has changed it in the meantime.
     *
     * @param replaced the version that is there now, or null if there is none
     */
    public void put(RepoPath path, MapValue record, @Nullable Cid replaced) throws FetchException {
        MapValue input = MapValue.builder()
                .putText("repo", did)
                .putText("collection", path.collection())
                .putText("rkey", path.rkey())
                .put("record", record)
                .put("swapRecord", replaced == null ? Value.Null.NULL : new Value.Text(replaced.toString()))
                .build();
        call(pds, "repo.putRecord", input, accessToken, accessToken);
    }

    /** Signs out. If that fails, the session is left to expire. */
    @Override
    public void close() {
        try {
            call(pds, "server.deleteSession", null, refreshToken, refreshToken);
        } catch (FetchException e) {
            LoggerFactory.getLogger(AccountSession.class).debug("Not signed out: {}", e.getMessage());
        }
    }

    private static JsonNode call(
            HostClient pds, String method, @Nullable MapValue input, @Nullable String token, String secret)
            throws FetchException {
        String what = method.replaceFirst(".*\\.", "") + " at " + pds.host().getAuthority();
        HttpAnswer answer;
        try {
            answer = pds.http()
                    .post(
                            Urls.xrpc(pds.host(), "com.atproto." + method),
                            input == null ? null : DataJson.toText(input),
                            token,
                            LIMITS);
        } catch (IOException e) {
            throw new FetchException(what + " failed: " + Supervisor.describe(e));
        }
        JsonNode json = answer.json();
        if (answer.status() != 200) {
            String reason =
                    json.path("error").asText() + " " + json.path("message").asText();
            throw new FetchException(
                    (what + " answered " + answer.status() + " " + reason.replace(secret, "***")).strip());
        }
        return json;
    }
}
