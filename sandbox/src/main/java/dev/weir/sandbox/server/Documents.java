package dev.weir.sandbox.server;

import dev.weir.atproto.crypto.PrivateKey;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import dev.weir.queryapi.http.Request;
import dev.weir.sandbox.network.Account;
import java.util.List;

/** DID documents. A service is wherever its document was asked for. */
public final class Documents {
    private Documents() {}

    /** Whether the protocol allows a DID of this form. A port is let through, since here every service has one. */
    public static boolean isAtproto(String did) {
        return Did.isValid(did) && did.matches("did:plc:[a-z2-7]{24}|did:web:[^:]+");
    }

    public static MapValue of(Account account, Request request) {
        return MapValue.builder()
                .put(
                        "@context",
                        List.of(
                                new Value.Text("https://www.w3.org/ns/did/v1"),
                                new Value.Text("https://w3id.org/security/multikey/v1")))
                .putText("id", account.did())
                .put("alsoKnownAs", List.of(new Value.Text("at://" + account.handle())))
                .put("verificationMethod", List.of(keyEntry(account.did(), "#atproto", account.key())))
                .put("service", List.of(serviceEntry("#atproto_pds", "AtprotoPersonalDataServer", request)))
                .build();
    }

    static MapValue keyEntry(Did did, String id, PrivateKey key) {
        return MapValue.builder()
                .put("id", did + id)
                .put("type", "Multikey")
                .putText("controller", did)
                .put("publicKeyMultibase", key.publicKey().multikey())
                .build();
    }

    static MapValue serviceEntry(String id, String type, Request request) {
        return MapValue.builder()
                .put("id", id)
                .put("type", type)
                .put("serviceEndpoint", originOf(request))
                .build();
    }

    /** This server, by the name that the request has for it. */
    public static String originOf(Request request) {
        return "http://" + request.headers().getOrDefault("host", "localhost");
    }
}
