package dev.weir.pages.inlay;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.OutboundPolicy;
import dev.weir.atproto.identity.DidDocument;
import dev.weir.atproto.identity.Lookup;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.queryapi.http.HttpServer;
import dev.weir.queryapi.http.Response;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class CatalogueTest {
    private static String listed(String name, String accepts) {
        return "{'uri':'at://x/y/com.example." + name
                + "','value':{'body':{},'view':{'prop':'uri','accepts':[{'$type':'at.inlay.component#viewRecord'"
                + accepts + "}]}}}";
    }

    @Test
    void thoseForTheCollectionComeFirstInTheOrderOfTrustAndOfNames() {
        String notes = ",'collection':'com.example.note'";
        Map<String, String> pages = Map.of(
                "did:plc:ana",
                "{'cursor':'2','records':[" + listed("Zed", notes) + "," + listed("Any", "") + ",{'uri':7}]}",
                "did:plc:ana2",
                "{'records':[" + listed("Bee", notes) + "," + listed("Self", notes + ",'rkey':'self'") + "]}",
                "did:plc:bo",
                "{'records':[" + listed("Ant", notes) + "," + listed("Other", ",'collection':'com.example.other'")
                        + "]}");
        Repos repos = new Repos();
        repos.trusted.addAll(List.of(Repos.CY, Repos.BO));
        try (GuardedHttpClient http = new GuardedHttpClient(OutboundPolicy.LOOPBACK, List.of());
                HttpServer pds = new HttpServer(
                        "pds", new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 1, request -> {
                            String page = pages.get(request.find("repo").orElse("")
                                    + request.find("cursor").orElse(""));
                            return Response.json(page == null ? 500 : 200, Repos.json(page == null ? "{}" : page));
                        })) {
            Catalogue catalogue = new Catalogue(
                    http,
                    did -> CompletableFuture.completedFuture(new Lookup.Found<>(
                            new DidDocument(did, null, URI.create("http://127.0.0.1:" + pds.port()), null))));
            assertThat(catalogue.candidates(RecordUri.parse(Repos.NOTE), repos))
                    .extracting(uri -> uri.authority() + " " + uri.rkey())
                    .containsExactly(
                            "did:plc:ana com.example.Bee",
                            "did:plc:ana com.example.Zed",
                            "did:plc:bo com.example.Ant",
                            "did:plc:ana com.example.Any");
        }
    }
}
