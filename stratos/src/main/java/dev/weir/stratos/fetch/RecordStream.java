package dev.weir.stratos.fetch;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.concurrent.Backoff;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.CborReader;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.http.GuardedWebSockets;
import dev.weir.atproto.http.Subscriber;
import dev.weir.atproto.http.Subscription;
import dev.weir.atproto.sync.FrameDecoder;
import dev.weir.atproto.sync.StreamMessage;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.SyntaxException;
import dev.weir.stratos.members.Roster;
import dev.weir.stratos.service.Access;
import dev.weir.stratos.service.Reply;
import dev.weir.stratos.service.ServiceException;
import dev.weir.stratos.service.StratosMetrics;
import dev.weir.stratos.service.StratosMetrics.Outcome;
import dev.weir.stratos.service.StratosService;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One socket of {@code subscribeRecords}: a member's commits, or the service's enrolments. Of what the service says,
 * only the name of an error is ever repeated, since the rest may be private.
 */
final class RecordStream implements Subscriber, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RecordStream.class);
    private static final Nsid METHOD = new Nsid("zone.stratos.sync.subscribeRecords");
    private static final Pattern REFUSAL = Pattern.compile("Auth|Forbidden|Token|Jwt|JWT");
    private static final Duration FIRST_WAIT = Duration.ofMillis(100);

    /** Most sockets are quiet for most of the time. One that is stuck, and yet answers pings, is replaced after this. */
    private static final Duration MAX_SILENCE = Duration.ofMinutes(10);

    /**
     * What the sockets of one service share.
     *
     * @param provenCarrier the index of the carrier with which a socket last brought an event; negative before that
     */
    record Shared(
            StratosService service,
            GuardedWebSockets sockets,
            Inbox inbox,
            AtomicInteger provenCarrier,
            StratosMetrics metrics) {}

    private final Shared shared;
    private final @Nullable Did member;
    private final Runnable resume = this::resume;
    private volatile @Nullable Subscription subscription;
    private volatile long cursor;
    private volatile @Nullable String problem;
    private volatile boolean isMissing;
    private volatile boolean isConnected;
    private int carrier;
    private boolean wasOpened;
    private boolean wasRefused;
    private long cursorAsked;
    private long newestSeen;

    /** A null member stands for the enrolments. */
    RecordStream(Shared shared, @Nullable Did member, long cursor) {
        this.shared = shared;
        this.member = member;
        this.cursor = cursor;
        carrier = Math.max(0, shared.provenCarrier().get());
    }

    RecordStream open(Duration longestWait) {
        subscription = shared.sockets()
                .subscribe(
                        new Subscription.Terms(
                                FrameDecoder.MAX_FRAME_BYTES,
                                MAX_SILENCE,
                                new Backoff(Collections.min(List.of(FIRST_WAIT, longestWait)), longestWait)),
                        this);
        return this;
    }

    /** The last {@code seq} that has been stored. A new connection starts there, so a repeat is possible, and a gap is not. */
    long cursor() {
        return cursor;
    }

    void stored(long seq) {
        cursor = seq;
    }

    boolean isConnected() {
        return isConnected;
    }

    /** Why it last failed, until it works again. */
    @Nullable
    String problem() {
        return problem;
    }

    /** Whether the service has answered that it has no stream. */
    boolean isMissing() {
        return isMissing;
    }

    @Override
    public CompletableFuture<Target> target() {
        wasOpened = false;
        wasRefused = false;
        cursorAsked = cursor;
        newestSeen = cursorAsked;
        Object[] parameters = member == null
                ? new Object[0]
                : cursorAsked == Roster.START
                        ? new Object[] {"did", member}
                        : new Object[] {"did", member, "cursor", cursorAsked};
        Access.Carrier chosen = shared.service().access().carriers().get(carrier);
        return shared.service().firstLookup().thenApply(resolved -> {
            try {
                return shared.service().target(METHOD, chosen, parameters);
            } catch (ServiceException e) {
                throw new CompletionException(e);
            }
        });
    }

    @Override
    public void opened(boolean afterFailure) {
        wasOpened = true;
        isMissing = false;
        shared.metrics().addSockets(1);
        if (member == null) {
            shared.inbox().add(List.of(new StreamEvent.RollCall()), 0);
        }
        isConnected = true; // last, or the roll call of an earlier connection could seem to be over
    }

    @Override
    public void receive(Bytes content, long size) {
        List<StreamEvent> events;
        try {
            events = size > content.length() ? List.of(new StreamEvent.Refused(Outcome.TOO_LARGE)) : read(content);
        } catch (DataException | SyntaxException e) {
            events = List.of(new StreamEvent.Refused(Outcome.MALFORMED));
        }
        shared.provenCarrier().set(carrier);
        problem = null;
        shared.inbox().add(events, content.length());
    }

    private List<StreamEvent> read(Bytes frame) {
        CborReader reader = new CborReader(frame);
        String kind = StreamMessage.readKind(reader);
        if (kind.equals(StreamMessage.ERROR)) {
            throw fault(nameIn(reader, "error"));
        } else if (kind.equals("#commit") && member != null) {
            List<StreamEvent> events = new CommitReader(shared.service().did(), member).read(reader);
            if (events.get(events.size() - 1) instanceof StreamEvent.Committed commit) {
                newestSeen = Math.max(newestSeen, commit.seq());
            }
            return events;
        } else if (kind.equals("#enrollment") && member == null) {
            Map<String, CborReader> fields = CommitReader.fieldsOf(reader);
            Did did = new Did(CommitReader.required(fields, "did").readText());
            return switch (CommitReader.required(fields, "action").readText()) {
                case "enroll" -> List.of(new StreamEvent.Joined(did));
                case "unenroll" -> List.of(new StreamEvent.Left(did));
                default -> List.of();
            };
        } else if (kind.equals("#info")
                && member != null
                && nameIn(reader, "name").equals("OutdatedCursor")) {
            LOG.warn(
                    "{} no longer has all the events of {}. What they changed is fetched as its stubs change.",
                    shared.service(),
                    member);
        }
        return List.of();
    }

    private static String nameIn(CborReader body, String field) {
        return Reply.nameOf(
                CommitReader.required(CommitReader.fieldsOf(body), field).readText());
    }

    private Fault fault(String error) {
        wasRefused = REFUSAL.matcher(error).find();
        if (member != null && error.equals("FutureCursor")) {
            shared.inbox().add(List.of(new StreamEvent.Rewound(member)), 0);
        }
        return new Fault(("it sent the error " + error).strip());
    }

    @Override
    public boolean hasRoom() {
        return shared.inbox().hasRoom(resume);
    }

    private void resume() {
        requireNonNull(subscription).resume();
    }

    @Override
    public boolean madeProgress() {
        return newestSeen > cursorAsked;
    }

    @Override
    public void closed() {
        if (isConnected) {
            isConnected = false;
            shared.metrics().addSockets(-1);
        }
    }

    /** Services refuse in many ways, so until some carrier has worked, whatever may be a refusal leads to the next. */
    @Override
    public void failed(Failure failure) {
        shared.metrics().streamFailed();
        int status = failure.status();
        isMissing = status == 404 || status == 405 || status == 501;
        wasRefused |= status == 401 || status == 403;
        int proven = shared.provenCarrier().get();
        if (wasRefused || (proven < 0 && (wasOpened || status == 400))) {
            carrier = (carrier + 1) % shared.service().access().carriers().size();
        } else if (proven >= 0) {
            carrier = proven;
        }
        if (status == 0 && !wasOpened) {
            shared.service().doubt();
        }
        problem = failure.cause()
                + (wasRefused ? ". It does not accept Weir's credential: see --stratos-secret-file" : "");
        if (member == null && failure.isNew()) {
            LOG.warn("No stream from {}: {}. Trying again.", shared.service(), problem);
        }
    }

    @Override
    public void recovered() {
        problem = null;
    }

    @Override
    public void close() {
        if (subscription != null) {
            subscription.close();
        }
    }
}
