package dev.weir.sandbox.demo;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.repo.Mst;
import dev.weir.atproto.sync.FrameDecoder;
import dev.weir.atproto.sync.Proof;
import dev.weir.atproto.sync.ProofChecker;
import dev.weir.atproto.sync.RepoEvent;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.app.Bundled;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.plan.Table;
import dev.weir.lexicons.schema.RecordValidator;
import dev.weir.sandbox.network.Account;
import dev.weir.sandbox.network.Journal;
import dev.weir.sandbox.network.Network;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CommunityTest {
    @Test
    void everyCommitIsProvedSignedChainedAndValid() throws InterruptedException {
        Network network = new Network(Journal.NONE, List.of());
        Community community = new Community(network, new Dice(1));
        IntStream.range(0, 1500)
                .forEach(step ->
                        community.step(Instant.parse("2025-01-01T00:00:00Z").plusSeconds(step)));

        AppPlan music = AppCompiler.compile(Bundled.apps().get("music"));
        RecordValidator validator = new RecordValidator(music.lexicons());
        Map<Nsid, Table> tables = music.tables().stream().collect(Collectors.toMap(Table::collection, table -> table));
        Map<Did, Cid> roots = new HashMap<>();
        Set<Nsid> written = new HashSet<>();
        for (long seq = 0; seq < network.lastSeq(); seq++) {
            if (FrameDecoder.decode(
                            network.framesAfter(seq, Duration.ZERO).get(0).bytes())
                    instanceof RepoEvent.Commit event) {
                Proof.Sound proof = (Proof.Sound) ProofChecker.check(event);
                assertThat(proof.commit()
                                .isSignedBy(network.find(event.did())
                                        .orElseThrow()
                                        .key()
                                        .publicKey()))
                        .isTrue();
                assertThat(proof.previousRoot())
                        .isEqualTo(requireNonNullElse(
                                roots.put(event.did(), proof.commit().data()), Mst.EMPTY_ROOT));
                proof.changes().stream()
                        .filter(change -> change.record() != null)
                        .forEach(change -> {
                            written.add(change.path().collection());
                            assertThat(validator.check(
                                            tables.get(change.path().collection())
                                                    .type(),
                                            change.path().rkey(),
                                            DagCbor.decodeMap(change.record())))
                                    .isNull();
                        });
            }
        }
        assertThat(written).isEqualTo(tables.keySet());
        assertThat(network.accounts()).extracting(Account::handle).doesNotHaveDuplicates();
    }
}
