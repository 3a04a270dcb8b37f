package dev.weir.atproto.sync;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.weir.atproto.crypto.Curve;
import dev.weir.atproto.crypto.PrivateKey;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.CborWriter;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Sha256;
import dev.weir.atproto.identity.DidDocument;
import dev.weir.atproto.identity.Lookup;
import dev.weir.atproto.repo.Car;
import dev.weir.atproto.repo.Commit;
import dev.weir.atproto.repo.Mst;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.atproto.syntax.Tid;
import dev.weir.testkit.ReferenceData;
import java.io.IOException;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProofCheckerTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Did DID = new Did("did:plc:ana");
    private static final Tid REV = new Tid("3lhhvdkcby3e2");
    private static final PrivateKey KEY = new PrivateKey(Curve.SECP256K1, Bytes.wrap(Sha256.of(new byte[1])));
    private static final RepoPath PATH = RepoPath.parse("a.b.c/new");
    private static final RepoPath OTHER_PATH = RepoPath.parse("a.b.c/other");
    private static final Bytes RECORD =
            DagCbor.encode(MapValue.builder().put("n", 1).build());
    private static final Cid RECORD_CID = Cid.ofBlock(RECORD);
    private static final RepoOp CREATE = new RepoOp(RepoOp.Action.CREATE, PATH, RECORD_CID, null);

    private final Mst before = IntStream.range(0, 100)
            .boxed()
            .reduce(Mst.empty(), (tree, i) -> tree.put(("a.b.c/m" + i).getBytes(UTF_8), RECORD_CID), (a, b) -> a);
    private final Mst after = before.put(PATH.treeKey(), RECORD_CID);

    private static RepoEvent.Commit commit(Mst tree, Cid prevData, List<RepoOp> ops, Consumer<Map<Cid, Bytes>> tamper) {
        Bytes commit = Commit.sign(DID, REV, tree.root(), KEY).encode();
        Map<Cid, Bytes> blocks = tree.nodes();
        blocks.put(RECORD_CID, RECORD);
        blocks.put(Cid.ofBlock(commit), commit);
        tamper.accept(blocks);
        return new RepoEvent.Commit(
                1, DID, REV, Cid.ofBlock(commit), prevData, Car.encode(Cid.ofBlock(commit), blocks), ops);
    }

    private RepoEvent.Commit commit(RepoOp... ops) {
        return commit(after, before.root(), List.of(ops), blocks -> {});
    }

    private static RefusalReason reason(RepoEvent.Commit event) {
        return ProofChecker.check(event) instanceof Proof.Refused refused ? refused.reason() : null;
    }

    @Test
    void aSoundCommitGivesItsRecordsAndThePreviousRoot() {
        Proof.Sound proof = (Proof.Sound) ProofChecker.check(commit(CREATE));
        assertThat(proof.changes()).containsExactly(new Proof.Change(PATH, RECORD));
        assertThat(proof.previousRoot()).isEqualTo(before.root());
        assertThat(proof.commit().isSignedBy(KEY.publicKey())).isTrue();
    }

    @Test
    void opsMustBeWellFormedAndTrue() {
        assertThat(reason(commit(CREATE, CREATE))).isEqualTo(RefusalReason.BAD_OPS);
        assertThat(reason(commit(new RepoOp(RepoOp.Action.CREATE, PATH, null, null))))
                .isEqualTo(RefusalReason.BAD_OPS);
        assertThat(reason(commit(new RepoOp(RepoOp.Action.CREATE, PATH, RECORD_CID, RECORD_CID))))
                .isEqualTo(RefusalReason.BAD_OPS);
        assertThat(reason(commit(CREATE, new RepoOp(RepoOp.Action.CREATE, OTHER_PATH, RECORD_CID, null))))
                .isEqualTo(RefusalReason.OP_NOT_IN_TREE);
        assertThat(reason(commit(new RepoOp(RepoOp.Action.DELETE, PATH, null, RECORD_CID))))
                .isEqualTo(RefusalReason.OP_NOT_IN_TREE);
        assertThat(reason(commit(Collections.nCopies(201, CREATE).toArray(RepoOp[]::new))))
                .isEqualTo(RefusalReason.TOO_LARGE);
    }

    @Test
    void opsMustBeComplete() {
        assertThat(reason(commit())).isEqualTo(RefusalReason.UNLISTED_CHANGE);
        assertThat(reason(commit(
                        after.put(OTHER_PATH.treeKey(), RECORD_CID), before.root(), List.of(CREATE), blocks -> {})))
                .isEqualTo(RefusalReason.UNLISTED_CHANGE);
    }

    @Test
    void blocksMustBeThereAndHashToTheirCids() {
        Function<Consumer<Map<Cid, Bytes>>, RefusalReason> tampered =
                tamper -> reason(commit(after, before.root(), List.of(CREATE), tamper));
        assertThat(tampered.apply(blocks -> blocks.remove(RECORD_CID))).isEqualTo(RefusalReason.PROOF_INCOMPLETE);
        assertThat(tampered.apply(blocks -> blocks.remove(after.root()))).isEqualTo(RefusalReason.PROOF_INCOMPLETE);
        assertThat(tampered.apply(blocks -> blocks.put(RECORD_CID, RECORD.slice(0, 2))))
                .isEqualTo(RefusalReason.BAD_BLOCKS);
    }

    @Test
    void theFrameMustAgreeWithItsCommit() {
        RepoEvent.Commit sound = commit(CREATE);
        assertThat(List.of(
                        new RepoEvent.Commit(
                                1,
                                new Did("did:plc:bo"),
                                REV,
                                sound.commit(),
                                sound.prevData(),
                                sound.blocks(),
                                sound.ops()),
                        new RepoEvent.Commit(
                                1,
                                DID,
                                new Tid("3lhhvdkcby3e3"),
                                sound.commit(),
                                sound.prevData(),
                                sound.blocks(),
                                sound.ops()),
                        new RepoEvent.Commit(1, DID, REV, RECORD_CID, sound.prevData(), sound.blocks(), sound.ops())))
                .allMatch(event -> reason(event) == RefusalReason.COMMIT_MISMATCH);
    }

    @Test
    void productionFramesVerifyAndHoldWhatJetstreamSaw() throws IOException {
        JsonNode documents = JSON.readTree(ReferenceData.text("data/real/relay-2026-07/dids.json"));
        Set<List<Object>> seen = new HashSet<>();
        for (byte[] frame : ReferenceData.frames("data/real/relay-2026-07/frames.bin")) {
            RepoEvent.Commit event = (RepoEvent.Commit) FrameDecoder.decode(Bytes.wrap(frame));
            Proof.Sound proof = (Proof.Sound) ProofChecker.check(event);
            var document = (Lookup.Found<DidDocument>)
                    DidDocument.parse(event.did(), documents.get(event.did().value()));
            assertThat(proof.commit().isSignedBy(document.value().signingKey())).isTrue();
            assertThat(proof.previousRoot()).isNotNull().isEqualTo(event.prevData());
            for (Proof.Change change : proof.changes()) {
                seen.add(List.of(
                        event.did() + "/" + change.path(),
                        change.record() == null
                                ? JSON.missingNode()
                                : JSON.readTree(DataJson.toText(DagCbor.decode(change.record())))));
            }
        }
        Set<List<Object>> expected = new HashSet<>();
        for (String line : ReferenceData.text("data/real/relay-2026-07/jetstream.jsonl")
                .lines()
                .toList()) {
            JsonNode event = JSON.readTree(line);
            JsonNode commit = event.get("commit");
            expected.add(List.of(
                    event.get("did").asText() + "/" + commit.get("collection").asText() + "/"
                            + commit.get("rkey").asText(),
                    commit.path("record")));
        }
        assertThat(seen).hasSize(67).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"4621317030", "4621317332"})
    void anOldStyleCommitProvesItsRecordButNotItsPast(String seq) throws IOException {
        MapValue body = DataJson.parseMap(ReferenceData.text("data/real/firehose_commit_" + seq + ".json"));
        byte[] frame = new CborWriter()
                .map(2)
                .text("t")
                .text("#commit")
                .text("op")
                .integer(1)
                .value(body)
                .toArray();
        Proof.Sound proof = (Proof.Sound) ProofChecker.check((RepoEvent.Commit) FrameDecoder.decode(Bytes.wrap(frame)));
        assertThat(proof.changes()).hasSize(1);
        assertThat(proof.previousRoot()).isNull();
    }

    @Test
    void aDamagedFrameIsRefusedOrStillTrue() throws IOException {
        Random random = new Random(1);
        for (byte[] frame : ReferenceData.frames("data/real/relay-2026-07/frames.bin")) {
            Proof.Sound original =
                    (Proof.Sound) ProofChecker.check((RepoEvent.Commit) FrameDecoder.decode(Bytes.wrap(frame)));
            for (int round = 0; round < 100; round++) {
                byte[] damaged = frame.clone();
                damaged[random.nextInt(round % 2 == 0 ? 400 : damaged.length)] = (byte) random.nextInt();
                Envelope.peek(Bytes.wrap(damaged));
                Throwable refusal = catchThrowable(() -> FrameDecoder.decode(Bytes.wrap(damaged)));
                if (refusal != null) {
                    assertThat(refusal).isInstanceOf(DataException.class);
                } else if (ProofChecker.check((RepoEvent.Commit) FrameDecoder.decode(Bytes.wrap(damaged)))
                                instanceof Proof.Sound proof
                        && original.previousRoot().equals(proof.previousRoot())) {
                    assertThat(proof.changes()).isEqualTo(original.changes());
                }
            }
        }
    }

    @Test
    void aFrameThatIsCutShortStillTellsItsNumberAndAccount() throws IOException {
        Bytes frame = Bytes.wrap(
                ReferenceData.frames("data/real/relay-2026-07/frames.bin").get(0));
        Envelope whole = Envelope.peek(frame);
        Envelope cut = Envelope.peek(frame.slice(0, 1000));
        assertThat(whole.damage()).isNull();
        assertThat(cut)
                .isEqualTo(new Envelope(
                        FrameType.COMMIT, whole.seq(), whole.did(), whole.paths(), "", "the CBOR is cut short"));
    }
}
