package dev.weir.sandbox.pds;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.scopes.Scope;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.tokens.ServiceToken;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.server.Documents;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Signs the tokens with which an account calls other services, as far as its grant has {@code rpc:} scopes. */
record ServiceTokens(Doorkeeper door, InstantSource clock) {
    private static final Duration LONGEST_LIFE = Duration.ofHours(1);

    /** What an account may ask only of its own PDS. */
    private static final Pattern PROTECTED = Pattern.compile("(?i)com\\.atproto\\.(admin\\.sendEmail"
            + "|identity\\.(requestPlcOperationSignature|signPlcOperation|updateHandle)"
            + "|server\\.((de)?activateAccount|(confirm|update)Email|(create|revoke)AppPassword|listAppPasswords"
            + "|getAccountInviteCodes|getSession|request(AccountDelete|EmailConfirmation|EmailUpdate)))");

    static boolean isProtected(Nsid method) {
        return PROTECTED.matcher(method.value()).matches();
    }

    /** {@code getServiceAuth}. */
    Response get(Request request) {
        String audience = request.require("aud", text -> text);
        Nsid method = request.find("lxm", Nsid::new).orElse(null);
        Optional<Long> exp = request.find("exp", Long::parseLong);
        Principal caller = door.identify(request);
        caller.require(new Scope.Rpc(List.of(method == null ? Scope.ANY : method.value()), audience));
        if (!Documents.isAtproto(audience.replaceFirst("#[^#\\s]+$", ""))) {
            throw HttpError.badParameter("aud", "must be a did:plc or a did:web, with or without #SERVICE");
        } else if (method != null && isProtected(method)) {
            throw HttpError.invalidRequest("No service token is given for " + method);
        }
        Instant now = clock.instant();
        long longest = (method == null ? ServiceToken.LIFE : LONGEST_LIFE).toSeconds();
        long expiry = exp.orElse(now.plus(ServiceToken.LIFE).getEpochSecond());
        if (expiry <= now.getEpochSecond() || expiry > now.getEpochSecond() + longest) {
            throw new HttpError(400, "BadExpiration", "exp must be a time in the next " + longest + " seconds");
        }
        String token = ServiceToken.sign(
                caller.account().key(), caller.did(), audience, method, now, Instant.ofEpochSecond(expiry));
        return Response.json(200, MapValue.builder().put("token", token).build());
    }

    /** For a proxied call. Its scope names the service, but the token only the DID, as that of Bluesky's PDS does. */
    String forProxy(Request request, Nsid method, Did service, String serviceId) {
        Principal caller = door.identify(request);
        caller.require(new Scope.Rpc(List.of(method.value()), service + "#" + serviceId));
        return ServiceToken.sign(caller.account().key(), caller.did(), service.value(), method, clock.instant());
    }
}
