package dev.weir.stratos.members;

import dev.weir.atproto.crypto.PublicKey;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.atproto.syntax.SyntaxException;
import dev.weir.stratos.service.StratosService;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * An enrolment record whose attestation has been verified. It never expires, so it proves only that the account was once
 * a member.
 *
 * @param signingKey the one with which the service signs the member's private commits
 */
public record Enrolment(List<String> boundaries, String signingKey) {
    public static final Nsid COLLECTION = new Nsid("zone.stratos.actor.enrollment");

    private static final String DID_KEY = "did:key:";

    /** Where an account's record for a service is. Empty for a DID that no record key can hold. */
    public static Optional<RecordUri> addressOf(Did member, Did service) {
        try {
            return Optional.of(new RecordUri(
                    member,
                    new RepoPath(COLLECTION, new RecordKey(service.value().replaceAll("%3[Aa]", ":")))));
        } catch (SyntaxException e) {
            return Optional.empty();
        }
    }

    /** Empty unless a key of the service attests the record. A key that is not known makes it doubt its document. */
    public static Optional<Enrolment> verify(Did member, MapValue record, StratosService service) {
        return verify(member, record, service.did(), key -> {
            if (!service.hasKey(key)) {
                service.doubt();
            }
            return service.hasKey(key);
        });
    }

    static Optional<Enrolment> verify(Did member, MapValue record, Did service, Predicate<PublicKey> isServiceKey) {
        try {
            List<String> boundaries = new ArrayList<>();
            if (record.get("boundaries") != null) {
                for (Value item :
                        record.require("boundaries", Value.Array.class).items()) {
                    boundaries.add(item instanceof MapValue domain ? domain.text("value") : "");
                }
            }
            Enrolment claimed = new Enrolment(List.copyOf(boundaries), record.text("signingKey"));
            MapValue attestation = record.require("attestation", MapValue.class);
            PublicKey attester = parseKey(attestation.text("signingKey"));
            boolean holds = boundaries.stream().allMatch(boundary -> isBoundaryOf(service, boundary))
                    && isServiceKey.test(attester)
                    && attester.verifies(claimed.payload(member), attestation.require("sig", Bytes.class));
            return holds ? Optional.of(claimed) : Optional.empty();
        } catch (DataException e) {
            return Optional.empty();
        }
    }

    static boolean isBoundaryOf(Did service, String boundary) {
        return boundary.startsWith(service.value() + '/');
    }

    /** What the service signs. */
    Bytes payload(Did member) {
        return DagCbor.encode(MapValue.builder()
                .putText("did", member)
                .put(
                        "boundaries",
                        boundaries.stream().sorted().map(Value.Text::new).toList())
                .put("signingKey", signingKey)
                .build());
    }

    /** Empty if what is attested is no key. */
    public Optional<PublicKey> key() {
        try {
            return Optional.of(parseKey(signingKey));
        } catch (DataException e) {
            return Optional.empty();
        }
    }

    private static PublicKey parseKey(String text) {
        if (!text.startsWith(DID_KEY) || text.length() > 200) {
            throw new DataException("a key is no did:key");
        }
        return PublicKey.parseMultikey(text.substring(DID_KEY.length()));
    }
}
