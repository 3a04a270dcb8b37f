package dev.weir.bench.speed;

import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.bench.harness.Backends;
import dev.weir.bench.harness.Background;
import dev.weir.bench.harness.Http;
import dev.weir.bench.harness.ScratchFolder;
import dev.weir.bench.harness.Subject;
import dev.weir.bench.harness.Tracks;
import dev.weir.bench.library.Names;
import dev.weir.bench.library.OpenLog;
import dev.weir.bench.library.Records;
import dev.weir.bench.load.Latencies;
import dev.weir.bench.load.OpenLoop;
import dev.weir.bench.load.Sightings;
import dev.weir.bench.report.Row;
import dev.weir.bench.report.Scoreboard;
import dev.weir.embedded.process.Ports;
import dev.weir.storage.entries.LogEntry;
import dev.weir.storage.log.LogWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Times how long ordinary tracks take to appear while one track is liked by everybody, and while one large account leaves
 * and returns. The benchmark writes to the log in ingest's place.
 */
public final class Bystanders {
    private static final int LIKES_PER_SECOND = 2500;
    private static final int STEPS_PER_SECOND = 20;
    private static final int ORDINARY_ACCOUNTS = 200;
    private static final int LARGE_ACCOUNT = ORDINARY_ACCOUNTS;
    private static final int LIKED_TRACKS = 1000;

    private final Subject weir;
    private final LogWriter log;
    private final Records records = new Records(new Random(3));
    private final Map<String, Tracks.Expected> expected = new HashMap<>();
    private final List<RecordUri> tracks = new ArrayList<>();

    private Bystanders(Subject weir, LogWriter log) {
        this.weir = weir;
        this.log = log;
    }

    /** The size is the number of the track's likes, and of the account's records. */
    public static void run(Path command, Scoreboard board, int size) throws IOException, InterruptedException {
        String nowhere = "http://127.0.0.1:" + Ports.free(1).get(0);
        try (ScratchFolder data = ScratchFolder.create();
                Backends backends = Backends.start(data.path());
                OpenLog open = OpenLog.at(backends.kafka(), backends.postgres().url());
                LogWriter log = open.log().takeOver();
                Subject weir = Subject.launch(
                        command,
                        nowhere,
                        nowhere,
                        "--only",
                        "indexer,api",
                        "--kafka",
                        backends.kafka(),
                        "--postgres",
                        backends.postgres().url())) {
            new Bystanders(weir, log).run(board, size);
        }
    }

    private void run(Scoreboard board, int size) throws IOException, InterruptedException {
        Did large = Names.did(LARGE_ACCOUNT);
        log.append(IntStream.rangeClosed(0, LARGE_ACCOUNT)
                .boxed()
                .flatMap(account -> Records.account(account, Instant.now()).stream())
                .toList());
        log.append(Stream.generate(this::track).limit(LIKED_TRACKS).toList());
        for (int from = 0; from < size; from += LIKES_PER_SECOND) {
            log.append(IntStream.range(from, from + LIKES_PER_SECOND)
                    .mapToObj(i ->
                            like(large, i, i < LIKED_TRACKS ? tracks.get(i) : Names.uri(Names.did(i), Names.TRACK, i)))
                    .toList());
        }
        count(tracks.subList(0, LIKED_TRACKS), 1);
        weir.awaitAnswer();
        check();
        board.add(Row.BESIDE_NOTHING, worstBeside(5, step -> List.of()));

        RecordUri hot = tracks.get(0);
        int each = LIKES_PER_SECOND / STEPS_PER_SECOND;
        board.add(
                Row.BESIDE_HOT_TRACK,
                worstBeside(
                        size / LIKES_PER_SECOND,
                        step -> IntStream.range(step * each, (step + 1) * each)
                                .mapToObj(fan -> like(Names.did(LARGE_ACCOUNT + 1 + fan), 0, hot))
                                .toList()));
        count(List.of(hot), size);
        check();

        double worst = 0;
        double longest = 0;
        for (AccountStatus status : List.of(AccountStatus.DEACTIVATED, AccountStatus.ACTIVE)) {
            long started = System.nanoTime();
            log.append(List.of(new LogEntry.StatusEntry(large, status)));
            Background<Long> settled = Background.start(this::awaitSettled);
            do {
                worst = Math.max(worst, worstBeside(1, step -> List.of()));
            } while (!settled.task().isDone());
            longest = Math.max(longest, (settled.get() - started) / 1e9);
            count(tracks.subList(0, LIKED_TRACKS), status.active() ? 1 : -1);
            check();
        }
        board.add(Row.BESIDE_LARGE_ACCOUNT, worst);
        board.add(Row.LARGE_ACCOUNT, longest);
    }

    /** With each step of the disturbance, another ordinary account releases a track. */
    private double worstBeside(int seconds, IntFunction<List<LogEntry>> disturbance)
            throws IOException, InterruptedException {
        List<LogEntry> ordinary = Stream.generate(this::track)
                .limit((long) seconds * STEPS_PER_SECOND)
                .toList();
        long start = System.nanoTime() + Duration.ofMillis(100).toNanos();
        List<Sightings.Awaited> awaited = IntStream.range(0, ordinary.size())
                .mapToObj(step -> new Sightings.Awaited(
                        ((LogEntry.RecordEntry) ordinary.get(step)).uri().toString(),
                        start + step * 1_000_000_000L / STEPS_PER_SECOND))
                .toList();
        Background<Latencies> seen = Background.start(() -> new Sightings(weir).of(awaited));
        for (int step = 0; step < ordinary.size(); ) {
            OpenLoop.sleepUntil(awaited.get(step).since());
            List<LogEntry> due = new ArrayList<>();
            for (; step < ordinary.size() && awaited.get(step).since() - System.nanoTime() <= 0; step++) {
                due.addAll(disturbance.apply(step));
                due.add(ordinary.get(step));
            }
            long now = System.currentTimeMillis();
            log.append(due.stream()
                    .map(entry -> entry instanceof LogEntry.RecordEntry record ? record.receivedAt(now) : entry)
                    .toList());
        }
        System.out.println("  " + seen.get());
        return seen.get().millisAt(1);
    }

    private LogEntry track() {
        int account = tracks.size() % ORDINARY_ACCOUNTS;
        RecordUri uri = Names.uri(Names.did(account), Names.TRACK, tracks.size());
        tracks.add(uri);
        expected.put(uri.toString(), new Tracks.Expected(0, 0, Names.handle(account)));
        return Records.entry(uri, records.track(), Instant.now());
    }

    private static LogEntry like(Did fan, int number, RecordUri track) {
        return Records.entry(Names.uri(fan, Names.LIKE, number), Records.about(track), Instant.now());
    }

    private void count(List<RecordUri> liked, int likes) {
        liked.forEach(track -> expected.computeIfPresent(
                track.toString(), (uri, was) -> new Tracks.Expected(was.likes() + likes, 0, was.handle())));
    }

    /** Returns the {@link System#nanoTime} at which the tables had all of the log. */
    private long awaitSettled() throws IOException, InterruptedException {
        weir.await(
                Duration.ofMillis(200),
                () -> Http.get(weir.admin() + "/settled").required("settled").booleanValue());
        return System.nanoTime();
    }

    private void check() throws IOException, InterruptedException {
        awaitSettled();
        Tracks.check(weir, expected);
    }
}
