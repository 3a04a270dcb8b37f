package dev.weir.sandbox.network;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.weir.atproto.crypto.PrivateKey;
import dev.weir.atproto.data.Base32;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.Sha256;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.RepoPath;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The state of all accounts, and the most recent frames. Any thread may use it. */
public final class Network {
    /** How many frames are kept for subscribers that are behind. */
    public static final int WINDOW = 8192;

    /** With this many, nobody more can join. */
    public static final int MAX_ACCOUNTS = 1000;

    /** Fewer frames are kept if they are very large. */
    private static final long MAX_WINDOW_BYTES = 96L << 20;

    private static final int FRAMES_AT_ONCE = 256;
    private static final int PLC_ID_BYTES = 15;

    private final Journal journal;
    private final Blobs blobs = new Blobs();
    private final Map<Did, Account> accounts = new LinkedHashMap<>();
    private final Map<Did, Repository> repositories = new HashMap<>();
    private final NavigableMap<Long, Change.Message> window = new TreeMap<>();
    private long windowBytes;

    /** Carries on from {@code history}, which is what the journal holds. */
    public Network(Journal journal, List<Change> history) {
        this.journal = journal;
        history.forEach(this::apply);
    }

    /** As with a real {@code did:plc}, the DID is a hash of what the account began with. */
    public synchronized Did signUp(Handle handle, PrivateKey key, Instant time) {
        byte[] hash = Sha256.of((handle + " " + key.publicKey().multikey()).getBytes(UTF_8));
        Did did = new Did("did:plc:" + Base32.encode(Arrays.copyOf(hash, PLC_ID_BYTES)));
        record(new Account(did, handle, key, AccountStatus.ACTIVE, null, null), List.of(), Frame.identity(did, time));
        setStatus(did, AccountStatus.ACTIVE, time);
        return did;
    }

    /** Returns the frame that was sent. */
    public synchronized Frame commit(Did did, List<Write> writes, Instant time) {
        Account before = account(did);
        Account after = before.committedAt(time);
        Frame frame = repository(did).sign(after, before.rev(), writes);
        record(after, writes, frame);
        return frame;
    }

    /** Makes an account's first commit, which is empty, and follows it with a {@code #sync}, as a PDS does. */
    public synchronized void begin(Did did, Instant time) {
        commit(did, List.of(), time);
        Account account = account(did);
        send(Frame.sync(did, requireNonNull(account.rev()), repository(did).commit(account)));
    }

    /** A commit whose frame is lost on the way. */
    public synchronized void commitUnannounced(Did did, List<Write> writes, Instant time) {
        record(new Change(account(did).committedAt(time), writes, null));
    }

    /** The account's repository as a CAR file, or with a path, the proof for that path. Empty before its first commit. */
    public synchronized Optional<Bytes> export(Did did, @Nullable RepoPath only) {
        return find(did)
                .filter(account -> account.rev() != null)
                .map(account -> repository(did).export(account, only));
    }

    /** The CID of the account's last commit, which it must have. */
    public synchronized Cid head(Did did) {
        return Cid.ofBlock(repository(did).commit(account(did)));
    }

    /** The frame of a commit that never happens, signed with any key. It is not sent. */
    public synchronized Frame forge(Did did, List<Write> writes, PrivateKey key, Instant time) {
        Account before = account(did);
        return repository(did).sign(before.committedAt(time).withKey(key), before.rev(), writes);
    }

    public synchronized void setStatus(Did did, AccountStatus status, Instant time) {
        record(account(did).withStatus(status), List.of(), Frame.account(did, status, time));
    }

    public synchronized void rename(Did did, Handle handle, Instant time) {
        record(account(did).withHandle(handle), List.of(), Frame.identity(did, time));
    }

    /** Gives the account to a person, unless one has it. */
    public synchronized void claim(Did did, Credentials credentials) {
        if (!account(did).isClaimed()) {
            record(new Change(account(did).claimedWith(credentials), List.of(), null));
        }
    }

    /** Changes the key in the DID document, and tells nobody. */
    public synchronized void rotateKey(Did did, PrivateKey key) {
        record(new Change(account(did).withKey(key), List.of(), null));
    }

    /** Sends any frame under the next number, and changes no account. */
    public synchronized void send(Frame frame) {
        record(null, List.of(), frame);
    }

    private void record(@Nullable Account account, List<Write> writes, Frame frame) {
        long seq = lastSeq() + 1;
        record(new Change(account, writes, new Change.Message(seq, frame.encode(seq))));
    }

    private void record(Change change) {
        journal.append(change, this::shortestHistory);
        apply(change);
        notifyAll();
    }

    private void apply(Change change) {
        Account account = change.account();
        if (account != null) {
            accounts.put(account.did(), account);
            repositories.computeIfAbsent(account.did(), did -> new Repository()).apply(change.writes());
        }
        Change.Message message = change.message();
        if (message != null) {
            window.put(message.seq(), message);
            windowBytes += message.bytes().length();
            while (window.size() > WINDOW || windowBytes > MAX_WINDOW_BYTES) {
                windowBytes -= window.pollFirstEntry().getValue().bytes().length();
            }
        }
    }

    private List<Change> shortestHistory() {
        List<Change> history = new ArrayList<>();
        for (Account account : accounts.values()) {
            List<Write> writes = new ArrayList<>();
            records(account.did()).forEach((path, block) -> writes.add(new Write(path, block)));
            history.add(new Change(account, writes, null));
        }
        window.values().forEach(message -> history.add(new Change(null, List.of(), message)));
        return history;
    }

    public Blobs blobs() {
        return blobs;
    }

    public synchronized List<Account> accounts() {
        return List.copyOf(accounts.values());
    }

    public synchronized Optional<Account> find(Did did) {
        return Optional.ofNullable(accounts.get(did));
    }

    /** Of the accounts that claim a handle, it leads to the oldest. */
    public synchronized Optional<Account> resolve(AtIdentifier name) {
        return name instanceof Did did
                ? find(did)
                : accounts.values().stream()
                        .filter(account -> account.handle().equals(name))
                        .findFirst();
    }

    public synchronized Optional<Bytes> read(Did did, RepoPath path) {
        return Optional.ofNullable(repository(did).records().get(path));
    }

    /** About how much memory all records take. */
    public synchronized long weight() {
        return repositories.values().stream().mapToLong(Repository::weight).sum();
    }

    /** Oldest first. */
    public synchronized Map<RepoPath, Bytes> records(Did did) {
        return new LinkedHashMap<>(repository(did).records());
    }

    /** The number of the last frame; 0 before the first. */
    public synchronized long lastSeq() {
        return window.isEmpty() ? 0 : window.lastKey();
    }

    /** The next few frames, or none if the time passes first. Nobody sees a frame that a power cut could undo. */
    public List<Change.Message> framesAfter(long seq, Duration patience) throws InterruptedException {
        List<Change.Message> frames;
        synchronized (this) {
            long deadline = System.nanoTime() + patience.toNanos();
            while (lastSeq() <= seq && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            }
            frames = window.tailMap(seq, false).values().stream()
                    .limit(FRAMES_AT_ONCE)
                    .toList();
        }
        journal.sync();
        return frames;
    }

    private Account account(Did did) {
        return find(did).orElseThrow(() -> new IllegalArgumentException(did + " is no account of this network"));
    }

    private Repository repository(Did did) {
        return requireNonNull(repositories.get(account(did).did()));
    }
}
