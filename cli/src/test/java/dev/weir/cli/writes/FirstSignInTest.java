package dev.weir.cli.writes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.TestWeir;
import dev.weir.cli.signin.FakePds;
import dev.weir.cli.signin.Visitor;
import dev.weir.ingest.Backfill;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;

/** A sign-in while the history of many accounts is still to be fetched. */
class FirstSignInTest {
    private static final int ACCOUNTS = 60;
    private static final int FETCHES_AT_ONCE = 16;

    private final List<String> fetched = new CopyOnWriteArrayList<>();
    private final Semaphore answers = new Semaphore(0);

    @Test
    void theLastAccountInTheQueueIsFetchedNext() {
        try (TestNetwork net = new TestNetwork();
                TestWeir weir = new TestWeir()) {
            for (int i = 0; i < ACCOUNTS; i++) {
                net.quietly(new RecordUri(net.signUp("user" + i), net.newPath("fm.plyr.track")), Stage.track("Old"));
            }
            new FakePds(net).intercept(request -> {
                if (request.path().endsWith("getRepo")) {
                    fetched.add(request.require("did", did -> did));
                    answers.acquireUninterruptibly();
                }
                return null;
            });
            Client client = weir.start(TestWeir.withUsualLimits(net.url(), Backfill.ALL));
            try {
                String queued = "SELECT did FROM accounts WHERE fetch_due_at IS NOT NULL AND fetch_host <> ''";
                Client.eventually()
                        .until(() -> fetched.size() == FETCHES_AT_ONCE
                                && weir.sql(queued).size() == ACCOUNTS);
                List<String> waiting = weir.sql(queued + " ORDER BY fetch_due_at DESC, did DESC");
                String last = waiting.stream()
                        .filter(did -> !fetched.contains(did))
                        .findFirst()
                        .orElseThrow();

                new Visitor(client.api()).signIn("music", new Did(last));
                Client.eventually()
                        .until(() -> weir.sql(queued + " AND fetch_reason = 'requested'")
                                .contains(last));

                // The scheduler may have one turn planned from before.
                for (int turn = 1; turn <= 2; turn++) {
                    int expected = FETCHES_AT_ONCE + turn;
                    answers.release();
                    Client.eventually().until(() -> fetched.size() == expected);
                }
                assertThat(fetched).contains(last);
            } finally {
                answers.release(2 * ACCOUNTS);
            }
        }
    }
}
