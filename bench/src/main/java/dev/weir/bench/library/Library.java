package dev.weir.bench.library;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.bench.harness.Tracks;
import dev.weir.storage.entries.LogEntry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A music and blog community that grows in ten equal steps of a month each, the last of which ends now. It remembers what it
 * has written, to check answers against and to ask about.
 */
public final class Library {
    public static final int STEPS = 10;

    private static final Duration STEP = Duration.ofDays(30);
    private static final int LIKES_PER_TRACK = 20;
    private static final int TRACKS_PER_ACCOUNT = 5;
    private static final int TRACKS_PER_LIST = 10;

    /** A record that has a web address too. */
    public record Page(RecordUri uri, String url) {}

    private final Random random = new Random(1);
    private final Records records = new Records(random);
    private final Instant start = Instant.now().minus(STEP.multipliedBy(STEPS));
    private final int tracksPerStep;
    private final List<Did> accounts = new ArrayList<>();
    private final List<RecordUri> tracks = new ArrayList<>();
    private final Map<String, Tracks.Expected> expected = new HashMap<>();
    private final Set<Long> liked = new HashSet<>();
    private final Map<String, List<RecordUri>> samples = new HashMap<>();
    private final Map<Nsid, List<Page>> pages = new HashMap<>();
    private Consumer<LogEntry> log = entry -> {};
    private Instant now = start;
    private long written;

    public Library(int tracks) {
        tracksPerStep = tracks / STEPS;
    }

    /** Writes one more step. */
    public void grow(Consumer<LogEntry> into) {
        log = into;
        for (int i = 0; i < tracksPerStep; i++) {
            now = start.plus(STEP.dividedBy(tracksPerStep).multipliedBy(tracks.size()));
            if (i % TRACKS_PER_ACCOUNT == 0) {
                join();
            }
            release();
            for (int like = 0; like < LIKES_PER_TRACK; like++) {
                like();
            }
            comment();
            if (i % TRACKS_PER_LIST == 0) {
                collect();
                blog();
            }
        }
    }

    private void join() {
        Did did = Names.did(accounts.size());
        Records.account(accounts.size(), now).forEach(log);
        accounts.add(did);
        write("profile", new RecordUri(did, RepoPath.parse("app.bsky.actor.profile/self")), records.profile());
        write("bio", new RecordUri(did, RepoPath.parse("fm.plyr.actor.profile/self")), records.bio());
    }

    private void release() {
        int artist = random.nextInt(accounts.size());
        RecordUri track = write("track", accounts.get(artist), Names.TRACK, records.track());
        tracks.add(track);
        expected.put(track.toString(), new Tracks.Expected(0, 0, Names.handle(artist)));
    }

    /** Now and then an account likes a track again, which counts once. */
    private void like() {
        int fan = random.nextInt(accounts.size());
        int track = Names.favourite(random, tracks.size());
        track = random.nextBoolean() ? track : tracks.size() - 1 - track; // the classics, and the latest
        write("like", accounts.get(fan), Names.LIKE, Records.about(tracks.get(track)));
        count(tracks.get(track), liked.add(track * 1_000_003L + fan) ? 1 : 0, 0);
    }

    private void comment() {
        RecordUri track = favouriteOf(tracks);
        write("comment", anyOf(accounts), new Nsid("fm.plyr.comment"), records.comment(track));
        count(track, 0, 1);
    }

    private void count(RecordUri track, int likes, int comments) {
        expected.computeIfPresent(
                track.toString(),
                (uri, was) -> new Tracks.Expected(was.likes() + likes, was.comments() + comments, was.handle()));
    }

    private void collect() {
        RecordUri first = anyOf(tracks);
        String type = random.nextBoolean() ? "playlist" : "album";
        List<RecordUri> items = Stream.concat(
                        Stream.of(first), Stream.generate(() -> anyOf(tracks)).limit(random.nextInt(20)))
                .toList();
        write(type, first.did(), Names.LIST, records.list(type, items));
    }

    private void blog() {
        List<Page> sites = pagesOf(Names.PUBLICATION);
        if (sites.isEmpty() || random.nextInt(10) == 0) {
            String url = "https://site" + sites.size() + ".example";
            sites.add(
                    new Page(write("publication", anyOf(accounts), Names.PUBLICATION, records.publication(url)), url));
        }
        Page site = anyOf(sites);
        String path = "/post-" + written;
        pagesOf(Names.DOCUMENT)
                .add(new Page(
                        write("post", site.uri().did(), Names.DOCUMENT, records.document(site.uri(), path)),
                        site.url() + path));
        RecordUri entry = write("entry", anyOf(accounts), Names.ENTRY, records.blogEntry());
        pagesOf(Names.ENTRY).add(new Page(entry, "https://whtwnd.com/" + entry.did() + "/" + entry.rkey()));
        write(
                "remark",
                anyOf(accounts),
                new Nsid("pub.leaflet.comment"),
                records.remark(favouriteOf(pagesOf(Names.DOCUMENT)).uri()));
        for (int i = 0; i < 2; i++) {
            write(
                    "recommend",
                    anyOf(accounts),
                    new Nsid("site.standard.graph.recommend"),
                    MapValue.builder()
                            .putText(
                                    "document",
                                    favouriteOf(pagesOf(Names.DOCUMENT)).uri()));
            write(
                    "subscription",
                    favouriteOf(accounts),
                    new Nsid("site.standard.graph.subscription"),
                    MapValue.builder().putText("publication", anyOf(sites).uri()));
        }
    }

    private RecordUri write(String kind, Did author, Nsid collection, MapValue.Builder fields) {
        return write(kind, Names.uri(author, collection, written), fields);
    }

    private RecordUri write(String kind, RecordUri uri, MapValue.Builder fields) {
        log.accept(Records.entry(uri, fields, now.plusMillis(written % 1000)));
        if (!kind.equals("like") || written % 100 == 0) {
            samples.computeIfAbsent(kind, unused -> new ArrayList<>()).add(uri);
        }
        written++;
        return uri;
    }

    private <T> T anyOf(List<T> items) {
        return items.get(random.nextInt(items.size()));
    }

    private <T> T favouriteOf(List<T> items) {
        return items.get(Names.favourite(random, items.size()));
    }

    public long records() {
        return written;
    }

    public List<Did> accounts() {
        return accounts;
    }

    public Map<String, Tracks.Expected> tracks() {
        return expected;
    }

    /** Records of one kind, the oldest first. */
    public List<RecordUri> sampleOf(String kind) {
        return requireNonNull(samples.get(kind), kind);
    }

    public List<Page> pagesOf(Nsid collection) {
        return pages.computeIfAbsent(collection, unused -> new ArrayList<>());
    }
}
