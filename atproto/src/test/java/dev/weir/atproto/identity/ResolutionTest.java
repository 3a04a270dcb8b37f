package dev.weir.atproto.identity;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.weir.atproto.crypto.Curve;
import dev.weir.atproto.crypto.PrivateKey;
import dev.weir.atproto.crypto.PublicKey;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Sha256;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.MockHost;
import dev.weir.atproto.http.OutboundPolicy;
import dev.weir.atproto.repo.Car;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.testkit.ReferenceData;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResolutionTest {
    private static final Did DID = new Did("did:plc:ana");
    private static final Handle HANDLE = new Handle("ana.test");
    private static final PublicKey KEY = new PrivateKey(Curve.P256, Bytes.wrap(Sha256.of(new byte[1]))).publicKey();

    @AutoClose
    private final MockHost host = new MockHost();

    @AutoClose
    private final GuardedHttpClient http = new GuardedHttpClient(OutboundPolicy.LOOPBACK, List.of());

    private static String document(Did did) {
        return """
                {"id": "%s", "alsoKnownAs": ["https://elsewhere.test", "at://not a handle", "at://Ana.Test"],
                 "verificationMethod": [{"id": "did:plc:other#atproto", "type": "Multikey", "publicKeyMultibase": "z1"},
                                        {"id": "#atproto", "type": "Multikey", "publicKeyMultibase": "%s"}],
                 "service": [{"id": "%s#atproto_pds", "type": "AtprotoPersonalDataServer",
                              "serviceEndpoint": "https://pds.test"}]}
                """.formatted(did, KEY.multikey(), did);
    }

    private Lookup<DidDocument> resolve(Did did) {
        return new HttpDidResolver(http, host.url("/")).resolve(did).join();
    }

    @Test
    void bothMethodsResolve() {
        Did web = new Did("did:web:localhost%3A" + host.port());
        host.answer("/" + DID, 200, document(DID));
        host.answer("/.well-known/did.json", 200, document(web));
        assertThat(List.of(DID, web))
                .allSatisfy(did -> assertThat(resolve(did))
                        .isEqualTo(
                                new Lookup.Found<>(new DidDocument(did, KEY, URI.create("https://pds.test"), HANDLE))));
    }

    @Test
    void absenceDiffersFromFailure() {
        assertThat(resolve(DID)).isInstanceOf(Lookup.Absent.class);
        host.answer("/" + DID, 200, document(new Did("did:plc:bo")));
        assertThat(resolve(DID)).isInstanceOf(Lookup.Absent.class);
        host.answer("/" + DID, 503, "");
        assertThat(resolve(DID)).isInstanceOf(Lookup.Failed.class);
        host.answer("/" + DID, 200, "<html>");
        assertThat(resolve(DID)).isInstanceOf(Lookup.Failed.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"did:key:abc", "did:web:localhost:path", "did:plc:..%2f..%2fx"})
    void aDidThatCannotBeResolvedCausesNoCall(String did) {
        assertThat(resolve(new Did(did))).isInstanceOf(Lookup.Absent.class);
        assertThat(host.requests).isEmpty();
    }

    @Test
    void aLegacyDocumentVerifiesItsRepository() throws IOException {
        JsonNode json = new ObjectMapper().readTree(ReferenceData.text("data/real/greenground.didDoc.json"));
        var found = (Lookup.Found<DidDocument>)
                DidDocument.parse(new Did(json.get("id").asText()), json);
        Car car = Car.decode(Bytes.wrap(Files.readAllBytes(ReferenceData.path("data/real/greenground.repo.car"))));
        assertThat(car.commit().isSignedBy(found.value().signingKey())).isTrue();
    }

    private Lookup<Handle> verifyOverDns(int status, String... records) {
        ObjectNode answer = new ObjectMapper().createObjectNode().put("Status", status);
        Arrays.stream(records)
                .forEach(data ->
                        answer.withArray("Answer").addObject().put("type", 16).put("data", data));
        host.answer("/dns", 200, answer.toString());
        return new DomainHandleResolver(new DnsOverHttps(http, host.url("/dns")), http)
                .verify(new DidDocument(DID, KEY, null, HANDLE))
                .join();
    }

    @Test
    void aHandleCountsOnlyIfDnsLeadsBackToItsDidAlone() {
        assertThat(verifyOverDns(0, "\"v=spf1\"", "\"did=did:\" \"plc:ana\"")).isEqualTo(new Lookup.Found<>(HANDLE));
        assertThat(host.requests).containsExactly("/dns?name=_atproto.ana.test&type=TXT");
        assertThat(verifyOverDns(0, "did=did:plc:bo")).isEqualTo(new Lookup.Absent<>("ana.test belongs to did:plc:bo"));
        assertThat(verifyOverDns(0, "did=did:plc:ana", "did=did:plc:bo")).isInstanceOf(Lookup.Absent.class);
    }

    @Test
    void withoutDnsRecordsTheDomainIsTriedAsFarAsThePolicyAllows() {
        assertThat(verifyOverDns(3))
                .isEqualTo(new Lookup.Absent<>("--outbound loopback does not allow calls to ana.test"));
        assertThat(verifyOverDns(2)).isInstanceOf(Lookup.Failed.class);
    }

    @Test
    void reservedDomainsAreNeverAsked() {
        HandleResolver resolver = new DomainHandleResolver(new DnsOverHttps(http, host.url("/dns")), http);
        assertThat(resolver.resolve(new Handle("printer.local")).join()).isInstanceOf(Lookup.Absent.class);
        assertThat(host.requests).isEmpty();
    }
}
