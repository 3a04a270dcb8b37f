package dev.weir.bench.micro;

import dev.weir.atproto.data.DataModel;
import dev.weir.atproto.data.Violation;
import dev.weir.atproto.sync.Envelope;
import dev.weir.atproto.sync.FrameDecoder;
import dev.weir.atproto.sync.Proof;
import dev.weir.atproto.sync.ProofChecker;
import dev.weir.atproto.sync.RepoEvent;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Warmup;

/** The steps of one commit, each by itself and with a warm compiler. A step that refuses its input fails the run. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 4, time = 1)
@Fork(
        value = 1,
        jvmArgs = {"-XX:+UseSerialGC", "-Dslf4j.internal.verbosity=ERROR"})
public class Steps {
    @Benchmark
    public Envelope peekAtFrame(Samples samples) {
        return Envelope.peek(samples.frames.next());
    }

    @Benchmark
    public RepoEvent decodeFrame(Samples samples) {
        return FrameDecoder.decode(samples.frames.next());
    }

    /** Hashes the blocks, finds each op in the tree, and inverts the ops. */
    @Benchmark
    public Proof.Sound invertProof(Samples samples) {
        return (Proof.Sound) ProofChecker.check(samples.events.next());
    }

    @Benchmark
    public void verifySecp256k1(Samples samples) {
        verify(samples.secp256k1.next());
    }

    @Benchmark
    public void verifyP256(Samples samples) {
        verify(samples.p256.next());
    }

    /** Decodes it too. */
    @Benchmark
    public void validateRecord(Samples samples) {
        Samples.Written record = samples.records.next();
        Violation violation =
                record.table().check(samples.music.lexicons(), record.rkey(), DataModel.decodeRecord(record.block()));
        if (violation != null) {
            throw new IllegalStateException(violation.toString());
        }
    }

    private static void verify(Samples.Signed signed) {
        if (!signed.commit().isSignedBy(signed.key())) {
            throw new IllegalStateException("A commit of " + signed.commit().did() + " is not signed by its key");
        }
    }
}
