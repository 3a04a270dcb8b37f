package dev.weir.atproto.identity;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.crypto.Curve;
import dev.weir.atproto.crypto.PublicKey;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.Quoting;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a DID document that the protocol uses. A part that is absent or malformed is null.
 *
 * @param claimedHandle only a claim, until the handle is found to lead back to the DID
 */
public record DidDocument(
        Did did,
        @Nullable PublicKey signingKey,
        @Nullable URI pds,
        @Nullable Handle claimedHandle) {
    /** Reads what a directory gave for {@code did}. */
    public static Lookup<DidDocument> parse(Did did, JsonNode json) {
        if (!json.isObject()) {
            return new Lookup.Failed<>("the DID document is not a JSON object");
        }
        if (!json.path("id").asText().equals(did.value())) {
            return new Lookup.Absent<>("the DID document is that of "
                    + Quoting.quote(json.path("id").asText()));
        }
        Handle handle = json.path("alsoKnownAs")
                .valueStream()
                .map(JsonNode::asText)
                .filter(name -> name.startsWith("at://"))
                .map(name -> name.substring("at://".length()))
                .filter(Handle::isValid)
                .findFirst()
                .map(Handle::new)
                .orElse(null);
        PublicKey key = entries(json, "verificationMethod", did, "#atproto")
                .findFirst()
                .map(DidDocument::readKey)
                .orElse(null);
        URI pds = entries(json, "service", did, "#atproto_pds")
                .filter(service -> service.path("type").asText().equals("AtprotoPersonalDataServer"))
                .findFirst()
                .map(service -> readEndpoint(service.path("serviceEndpoint").asText()))
                .orElse(null);
        return new Lookup.Found<>(new DidDocument(did, key, pds, handle));
    }

    private static Stream<JsonNode> entries(JsonNode json, String list, Did did, String fragment) {
        return json.path(list).valueStream().filter(entry -> {
            String id = entry.path("id").asText();
            return id.equals(fragment) || id.equals(did + fragment);
        });
    }

    static @Nullable PublicKey readKey(JsonNode method) {
        String multibase = method.path("publicKeyMultibase").asText();
        try {
            return switch (method.path("type").asText()) {
                case "Multikey" -> PublicKey.parseMultikey(multibase);
                case "EcdsaSecp256k1VerificationKey2019" -> PublicKey.parseLegacy(Curve.SECP256K1, multibase);
                case "EcdsaSecp256r1VerificationKey2019" -> PublicKey.parseLegacy(Curve.P256, multibase);
                default -> null;
            };
        } catch (DataException e) {
            return null;
        }
    }

    static @Nullable URI readEndpoint(String text) {
        try {
            URI url = new URI(text);
            boolean isWeb = "https".equalsIgnoreCase(url.getScheme()) || "http".equalsIgnoreCase(url.getScheme());
            boolean isBare = url.getRawUserInfo() == null && url.getRawQuery() == null && url.getRawFragment() == null;
            return isWeb && isBare && url.getHost() != null ? url : null;
        } catch (URISyntaxException e) {
            return null;
        }
    }
}
