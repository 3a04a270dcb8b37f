package dev.weir.bench.micro;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.crypto.Curve;
import dev.weir.atproto.crypto.PublicKey;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.identity.DidDocument;
import dev.weir.atproto.identity.Lookup;
import dev.weir.atproto.repo.Commit;
import dev.weir.atproto.sync.FrameDecoder;
import dev.weir.atproto.sync.Proof;
import dev.weir.atproto.sync.ProofChecker;
import dev.weir.atproto.sync.RepoEvent;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.bench.harness.Corpus;
import dev.weir.bench.harness.Http;
import dev.weir.lexicons.app.Bundled;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.tables.Table;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The commits of a corpus, as each step gets them. */
@State(Scope.Thread)
public class Samples {
    /** A commit, and the key that its DID names. */
    record Signed(Commit commit, PublicKey key) {}

    /** A record, and the table that it is for. */
    record Written(Table table, RecordKey rkey, Bytes block) {}

    /** Gives its items in turn, for ever. */
    static final class Ring<T> {
        private final List<T> items = new ArrayList<>();
        private int next;

        T next() {
            next = (next + 1) % items.size();
            return items.get(next);
        }
    }

    @Param("")
    public String corpus = "";

    final AppPlan music = AppCompiler.compile(requireNonNull(Bundled.apps().get("music")));
    final Ring<Bytes> frames = new Ring<>();
    final Ring<RepoEvent.Commit> events = new Ring<>();
    final Ring<Signed> secp256k1 = new Ring<>();
    final Ring<Signed> p256 = new Ring<>();
    final Ring<Written> records = new Ring<>();

    @Setup
    public void read() throws IOException {
        JsonNode documents = Http.JSON.readTree(Path.of(corpus, "dids.json").toFile());
        Map<Did, PublicKey> keys = new HashMap<>();
        try (DataInputStream file = Corpus.openFrames(Path.of(corpus))) {
            while (file.available() > 0) {
                Bytes frame = Bytes.wrap(file.readNBytes(file.readInt()));
                if (FrameDecoder.decode(frame) instanceof RepoEvent.Commit event) {
                    frames.items.add(frame);
                    add(
                            event,
                            keys.computeIfAbsent(
                                    event.did(),
                                    did -> requireNonNull(((Lookup.Found<DidDocument>)
                                                    DidDocument.parse(did, documents.required(did.value())))
                                            .value()
                                            .signingKey())));
                }
            }
        }
    }

    private void add(RepoEvent.Commit event, PublicKey key) {
        events.items.add(event);
        Proof.Sound proof = (Proof.Sound) ProofChecker.check(event);
        (key.curve() == Curve.P256 ? p256 : secp256k1).items.add(new Signed(proof.commit(), key));
        for (Proof.Change change : proof.changes()) {
            Bytes block = change.record();
            if (block != null) {
                music.tables().stream()
                        .filter(table -> table.collection().equals(change.path().collection()))
                        .forEach(table -> records.items.add(
                                new Written(table, change.path().rkey(), block)));
            }
        }
    }
}
