package dev.weir.queryapi.service;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.Route;
import dev.weir.storage.keys.Keyring;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The document by which a PDS finds this service.
 *
 * @param keys null in a process without a secret file, which signs nothing
 */
public record DidDocumentRoute(
        Supplier<Service> service, @Nullable Keyring keys) implements Route {
    @Override
    public boolean takes(String path) {
        return path.equals("/.well-known/did.json");
    }

    @Override
    public Response handle(Request request) {
        request.requireRead();
        Service self = service.get();
        MapValue.Builder document = MapValue.builder()
                .put(
                        "@context",
                        List.of(
                                new Value.Text("https://www.w3.org/ns/did/v1"),
                                new Value.Text("https://w3id.org/security/multikey/v1")))
                .put("id", self.did().value())
                .put(
                        "service",
                        List.of(MapValue.builder()
                                .put("id", "#" + Service.ID)
                                .put("type", "WeirAppView")
                                .put("serviceEndpoint", self.url().toString())
                                .build()));
        if (keys != null) {
            document.put(
                    "verificationMethod",
                    List.of(MapValue.builder()
                            .put("id", self.did() + "#atproto")
                            .put("type", "Multikey")
                            .put("controller", self.did().value())
                            .put(
                                    "publicKeyMultibase",
                                    Service.signingKey(keys).publicKey().multikey())
                            .build()));
        }
        return Response.json(200, document.build());
    }
}
