package dev.weir.stratos.members;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.crypto.Curve;
import dev.weir.atproto.crypto.PrivateKey;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Sha256;
import dev.weir.atproto.syntax.Did;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class EnrolmentTest {
    private static final Did MEMBER = new Did("did:plc:abc");
    private static final Did SERVICE = new Did("did:web:s.example.com");
    private static final List<String> BOUNDARIES = List.of(SERVICE + "/b", SERVICE + "/a");
    private static final PrivateKey SERVICE_KEY = key(Curve.SECP256K1, 1);
    private static final PrivateKey MEMBER_KEY = key(Curve.P256, 2);

    private static PrivateKey key(Curve curve, int seed) {
        return new PrivateKey(curve, Bytes.wrap(Sha256.of(new byte[] {(byte) seed})));
    }

    private static MapValue record(List<String> shown, List<String> signed, PrivateKey attester) {
        String key = MEMBER_KEY.publicKey().toString();
        return MapValue.builder()
                .put(
                        "boundaries",
                        shown.stream()
                                .map(name ->
                                        MapValue.builder().put("value", name).build())
                                .toList())
                .put("signingKey", key)
                .put(
                        "attestation",
                        MapValue.builder()
                                .put("sig", attester.sign(new Enrolment(signed, key).payload(MEMBER)))
                                .putText("signingKey", attester.publicKey())
                                .build())
                .build();
    }

    private static Optional<Enrolment> verify(Did member, MapValue record) {
        return Enrolment.verify(member, record, SERVICE, SERVICE_KEY.publicKey()::equals);
    }

    @Test
    void thePayloadOfTheKnownExampleHasItsLengthAndItsHash() {
        byte[] payload = new Enrolment(BOUNDARIES, "did:key:z").payload(MEMBER).toArray();

        assertThat(payload).hasSize(98);
        assertThat(HexFormat.of().formatHex(Sha256.of(payload)))
                .isEqualTo("7ea15400b2f643b33fdcdcccbe010484f50dcb360b92f6b0a3e9f56592f6982b");
    }

    @Test
    void theServicesAttestationHoldsInAnyOrderOfBoundariesAndWithNone() {
        Enrolment enrolment = verify(MEMBER, record(BOUNDARIES, List.of(SERVICE + "/a", SERVICE + "/b"), SERVICE_KEY))
                .orElseThrow();

        assertThat(enrolment.boundaries()).isEqualTo(BOUNDARIES);
        assertThat(enrolment.key()).contains(MEMBER_KEY.publicKey());
        assertThat(verify(
                        MEMBER,
                        record(List.of(), List.of(), SERVICE_KEY).toBuilder()
                                .putText("boundaries", null)
                                .build()))
                .isPresent();
    }

    @Test
    void f3AnAttestationByAnyOtherKeyDoesNotHold() {
        assertThat(verify(MEMBER, record(BOUNDARIES, BOUNDARIES, MEMBER_KEY))).isEmpty();
        assertThat(verify(MEMBER, record(BOUNDARIES, BOUNDARIES, key(Curve.SECP256K1, 3))))
                .isEmpty();
    }

    @Test
    void itCoversTheAccountTheBoundariesAndTheKey() {
        MapValue sound = record(BOUNDARIES, BOUNDARIES, SERVICE_KEY);

        assertThat(verify(new Did("did:plc:other"), sound)).isEmpty();
        assertThat(verify(MEMBER, record(BOUNDARIES, BOUNDARIES.subList(0, 1), SERVICE_KEY)))
                .isEmpty();
        assertThat(verify(
                        MEMBER,
                        sound.toBuilder()
                                .putText("signingKey", key(Curve.P256, 4).publicKey())
                                .build()))
                .isEmpty();
        assertThat(verify(MEMBER, sound.toBuilder().put("attestation", "none").build()))
                .isEmpty();
    }

    @Test
    void aServiceCannotAttestTheBoundaryOfAnother() {
        for (String boundary : List.of("a", "did:web:s.example.com.example.org/a", "did:web:other.example.com/a")) {
            assertThat(verify(MEMBER, record(List.of(boundary), List.of(boundary), SERVICE_KEY)))
                    .isEmpty();
        }
    }
}
