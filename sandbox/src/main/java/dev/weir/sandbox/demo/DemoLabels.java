package dev.weir.sandbox.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.crypto.Curve;
import dev.weir.atproto.crypto.PrivateKey;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Sha256;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.Tid;
import dev.weir.sandbox.network.Account;
import dev.weir.sandbox.network.Network;
import dev.weir.sandbox.server.Labeler;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;

/** The demo's labeler. It marks some accounts and their first records, and hides nothing, so the API has all that the network has. */
final class DemoLabels {
    static final Did DID = new Did("did:plc:demolabelerdemolabeler22");

    private static final int ONE_IN = 12;
    private static final int MAX_ACCOUNTS = 5;

    private DemoLabels() {}

    /** It is the same at every start, as far as the oldest accounts and records are. */
    static Labeler of(Network network) {
        Labeler labeler = new Labeler(
                DID,
                new PrivateKey(Curve.SECP256K1, Bytes.wrap(Sha256.of(DID.value().getBytes(UTF_8)))));
        List<Account> accounts = network.accounts();
        for (int i = 1; i < Math.min(accounts.size(), ONE_IN * MAX_ACCOUNTS); i += ONE_IN) {
            Did did = accounts.get(i).did();
            network.records(did).keySet().stream()
                    .filter(path -> Tid.isValid(path.rkey().value()))
                    .min(Comparator.comparing(path -> path.rkey().value()))
                    .ifPresent(first -> {
                        Instant time = new Tid(first.rkey().value()).instant();
                        labeler.publish(labeler.draft(did, "bot", time));
                        labeler.publish(labeler.draft(new RecordUri(did, first), "!warn", time));
                    });
        }
        return labeler;
    }
}
