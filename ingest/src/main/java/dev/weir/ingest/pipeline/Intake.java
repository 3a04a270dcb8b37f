package dev.weir.ingest.pipeline;

import static java.util.stream.Collectors.toSet;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.sync.Envelope;
import dev.weir.atproto.sync.FrameDecoder;
import dev.weir.atproto.sync.FrameType;
import dev.weir.atproto.sync.Proof;
import dev.weir.atproto.sync.RefusalReason;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.ingest.firehose.FrameSink;
import dev.weir.ingest.ledger.Refusal;
import dev.weir.ingest.metrics.IngestMetrics;
import dev.weir.ingest.rules.Coverage;
import dev.weir.storage.catalog.Wanted;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Sorts frames on the socket's thread, by their envelope alone. Most of the network stops here. */
public final class Intake implements FrameSink {
    /** The wanted collections, and the names of those that start tracking, to match unparsed paths against. */
    private record Filter(Wanted wanted, Set<String> starters) {}

    private static final int LARGEST_DAMAGED_STEP = 10;

    private final Supplier<Coverage> coverage;
    private final Consumer<String> onGap;
    private final Numbering numbering;
    private volatile boolean hasConnected;
    private final Verifiers verifiers;
    private final Committer committer;
    private final Progress progress;
    private final IngestMetrics metrics;
    private Filter filter = new Filter(new Wanted(Set.of(), Set.of()), Set.of());

    public Intake(LaneContext context, Verifiers verifiers, Consumer<String> onGap) {
        this.verifiers = verifiers;
        this.onGap = onGap;
        coverage = context.coverage();
        committer = context.committer();
        progress = context.progress();
        metrics = context.metrics();
        numbering = new Numbering(onGap);
    }

    private Set<String> starters() {
        Wanted wanted = coverage.get().wanted();
        if (!wanted.equals(filter.wanted())) {
            filter = new Filter(
                    wanted, wanted.collections().stream().map(Nsid::value).collect(toSet()));
        }
        return filter.starters();
    }

    @Override
    public void connected(boolean afterFailure) {
        if (hasConnected && afterFailure && progress.lastReceived().isEmpty()) {
            onGap.accept("the relay was away before its first frame, so there was no cursor to go on from");
        }
        numbering.connected();
        hasConnected = true;
    }

    /** Whether all that happens from now on will come through here, sooner or later. */
    public boolean isFollowing() {
        return hasConnected || progress.lastReceived().isPresent();
    }

    /** What is wrong with the relay's numbers; null if nothing is. */
    public @Nullable String problem() {
        return numbering.problem();
    }

    @Override
    public void accept(Envelope envelope, Bytes frame, long size) {
        metrics.received(envelope.type(), frame);
        long cursor = progress.lastReceived().orElse(0);
        if (envelope.type() == FrameType.INFO && envelope.notice().startsWith("OutdatedCursor") && cursor > 0) {
            onGap.accept("the relay no longer has the events after seq " + cursor);
        }
        long seq = believableSeq(envelope, size);
        numbering.see(seq, cursor);
        boolean isAboutAccount = envelope.type().concernsAnAccount();
        boolean namesWanted = namesAny(envelope, starters());
        if (isAboutAccount && (namesWanted || verifiers.isTracked(envelope.did())) && Did.isValid(envelope.did())) {
            Progress.Ticket ticket = progress.admit(seq, frame.length());
            verifiers.submit(
                    new Did(envelope.did()),
                    new Arrival(envelope, frame, size, namesWanted, System.nanoTime(), ticket));
            return;
        }
        Proof.Refused fault = fault(envelope, size);
        if (fault != null) {
            committer.submit(new Outcome(
                    progress.admit(seq, frame.length()),
                    List.of(),
                    Refusal.of(envelope, fault.reason(), fault.detail()),
                    0,
                    false));
            return;
        }
        if (isAboutAccount) {
            metrics.skippedUntracked();
        }
        progress.pass(envelope.seq());
    }

    /** The damage to a frame may be in its number, and a cursor from the future would end the stream for good. */
    private long believableSeq(Envelope envelope, long size) {
        boolean isNear = envelope.seq() - progress.lastReceived().orElse(0) <= LARGEST_DAMAGED_STEP;
        return isNear || fault(envelope, size) == null ? envelope.seq() : 0;
    }

    /** What is wrong with a frame, as far as its envelope shows; null if nothing is. */
    static Proof.@Nullable Refused fault(Envelope envelope, long size) {
        if (size > FrameDecoder.MAX_FRAME_BYTES) {
            return new Proof.Refused(
                    RefusalReason.TOO_LARGE,
                    "a frame of " + size + " bytes; the limit is " + FrameDecoder.MAX_FRAME_BYTES);
        }
        String damage = envelope.damage();
        if (damage == null && envelope.type().concernsAnAccount()) {
            if (envelope.seq() == 0) {
                damage = "seq is missing";
            } else if (!Did.isValid(envelope.did())) {
                damage = Quoting.quote(envelope.did()) + " is not a DID";
            }
        }
        return damage == null ? null : new Proof.Refused(RefusalReason.MALFORMED_FRAME, damage);
    }

    private static boolean namesAny(Envelope envelope, Set<String> collections) {
        for (String path : envelope.paths()) {
            int slash = path.indexOf('/');
            if (collections.contains(slash < 0 ? path : path.substring(0, slash))) {
                return true;
            }
        }
        return false;
    }

    @Override
    public OptionalLong lastReceived() {
        return progress.lastReceived();
    }

    @Override
    public boolean hasRoom() {
        return progress.hasRoom();
    }
}
