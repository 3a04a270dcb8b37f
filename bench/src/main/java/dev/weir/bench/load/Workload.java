package dev.weir.bench.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.bench.harness.Http;
import dev.weir.bench.harness.Subject;
import dev.weir.bench.library.Library;
import dev.weir.bench.library.Names;
import java.io.IOException;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Calls of every query of the music and blog apps, about things that a library has. Half of them have a viewer. */
public final class Workload {
    public static final Nsid LATEST = new Nsid("dev.weir.music.getLatestTracks");

    private static final int VIEWERS = 300;
    private static final int BATCH = 25;
    private static final int CURSORS = 10;
    private static final List<String> PERIODS = List.of("day", "week", "month", "all");
    private static final Set<String> PERSONAL = Set.of("getMyEntries", "getInbox", "getNotifications");

    private final Random random = new Random(2);
    private final Library library;
    private final Map<Nsid, Supplier<String>> parameters = new TreeMap<>();
    private final Map<Nsid, List<Call>> laterPages = new HashMap<>();

    public Workload(Library library) {
        this.library = library;
        music();
        blog();
    }

    private void music() {
        String app = "dev.weir.music.";
        ask(app, "getLatestTracks getMostLiked getActivity countTracks", () -> "");
        ask(app, "getTrack getLikes getComments", () -> "uri=" + favourite("track"));
        ask(app, "getArtistTracks getActorLikes getArtist", () -> "actor=" + actor());
        ask(app, "getPlaylists", () -> "actor=" + favourite("playlist").did());
        ask(app, "getArtistAlbums", () -> "actor=" + favourite("album").did());
        ask(app, "getPlaylist", () -> "uri=" + favourite("playlist"));
        ask(app, "getAlbum", () -> "uri=" + favourite("album"));
        ask(app, "getTopTracks getHistogram", () -> "period=" + anyOf(PERIODS));
        ask(app, "searchTracks search", this::search);
        ask(app, "getArtistBatch", () -> batch(this::actor));
        Map.of(
                        "Track",
                        "track",
                        "Like",
                        "like",
                        "Comment",
                        "comment",
                        "Playlist",
                        "playlist",
                        "Album",
                        "album",
                        "Bio",
                        "bio")
                .forEach((view, kind) ->
                        ask(app, "get" + view + "Batch", () -> batch(() -> anyOf(library.sampleOf(kind)))));
    }

    private void blog() {
        String app = "dev.weir.blog.";
        ask(app, "getLatestEntries getLatestWriting getLatestPosts getTags " + String.join(" ", PERSONAL), () -> "");
        ask(app, "getAuthorEntries", () -> "actor=" + favourite("entry").did());
        ask(
                app,
                "getActorWriting getActorPosts getActorPublications",
                () -> "actor=" + favourite("post").did());
        ask(app, "getActorSubscriptions", () -> "actor=" + actor());
        ask(app, "getEntry", () -> {
            RecordUri entry = favourite("entry");
            return "actor=" + entry.did() + "&rkey=" + entry.rkey();
        });
        ask(app, "getEntryByUrl", () -> url(Names.ENTRY));
        ask(app, "getPostByUrl", () -> url(Names.DOCUMENT));
        ask(app, "getPublicationByUrl", () -> url(Names.PUBLICATION));
        ask(app, "getPost getComments getRecommends", () -> "uri=" + favourite("post"));
        ask(app, "getPublication getPublicationPosts getSubscribers", () -> "uri=" + favourite("publication"));
        ask(app, "getPostsByTag", () -> "tag=" + URLEncoder.encode(Names.word(random), UTF_8));
        ask(app, "searchEntries searchPosts search", this::search);
        Map.of(
                        "Entry",
                        "entry",
                        "Post",
                        "post",
                        "Publication",
                        "publication",
                        "Subscription",
                        "subscription",
                        "Recommend",
                        "recommend",
                        "Comment",
                        "remark")
                .forEach((view, kind) ->
                        ask(app, "get" + view + "Batch", () -> batch(() -> anyOf(library.sampleOf(kind)))));
    }

    private void ask(String app, String names, Supplier<String> arguments) {
        Stream.of(names.split(" ", -1)).forEach(name -> parameters.put(new Nsid(app + name), arguments));
    }

    /** One or two words, of which the last is sometimes still being typed, and sometimes has a slip. */
    private String search() {
        String words = Names.words(random, 1 + random.nextInt(2));
        String typed = switch (random.nextInt(5)) {
            case 0 -> words.substring(0, words.length() - 1);
            case 1 -> words + "x";
            default -> words;
        };
        return "q=" + URLEncoder.encode(typed, UTF_8);
    }

    private String actor() {
        int account = Names.favourite(random, library.accounts().size());
        return random.nextBoolean()
                ? Names.handle(account)
                : library.accounts().get(account).value();
    }

    private String url(Nsid collection) {
        return "url=" + URLEncoder.encode(anyOf(library.pagesOf(collection)).url(), UTF_8);
    }

    private static String batch(Supplier<Object> ids) {
        return Stream.generate(ids).limit(BATCH).map(id -> "uris=" + id).collect(joining("&"));
    }

    private RecordUri favourite(String kind) {
        List<RecordUri> all = library.sampleOf(kind);
        return all.get(Names.favourite(random, all.size()));
    }

    private <T> T anyOf(List<T> items) {
        return items.get(random.nextInt(items.size()));
    }

    /** Throws if Weir serves a query that is not among them. The batch gets of views that extend another are left out. */
    public List<Nsid> others(Subject weir) throws IOException, InterruptedException {
        for (Map.Entry<String, JsonNode> path :
                Http.get(weir.api() + "/openapi.json").required("paths").properties()) {
            String method = path.getKey().replace("/xrpc/", "");
            if (path.getValue().has("get")
                    && method.startsWith("dev.weir.")
                    && !method.matches(".*get(Listed|Leaflet).*Batch")
                    && !parameters.containsKey(new Nsid(method))) {
                throw new IOException("The workload lacks " + method);
            }
        }
        return parameters.keySet().stream()
                .filter(method -> !method.equals(LATEST))
                .toList();
    }

    /** Follows some lists for a few pages. From then on, half of such a query's calls carry a cursor. */
    public void learnCursors(Subject weir, Nsid method) throws IOException, InterruptedException {
        List<Call> later = new ArrayList<>();
        String arguments = "";
        String cursor = "";
        for (int i = 0; i < CURSORS && !isPersonal(method); i++) {
            arguments = cursor.isEmpty() || i % 3 == 0
                    ? requireNonNull(parameters.get(method)).get()
                    : arguments;
            cursor = Http.get(weir.api()
                            + new Call(method, arguments + "&cursor=" + (i % 3 == 0 ? "" : cursor), null).path())
                    .path("cursor")
                    .asText();
            if (!cursor.isEmpty()) {
                later.add(new Call(method, arguments + "&cursor=" + cursor, null));
            }
        }
        laterPages.put(method, later);
    }

    /** For pages from all over the list of tracks. */
    public void useCursors(List<String> ofLatest) {
        laterPages.put(
                LATEST,
                ofLatest.stream()
                        .map(cursor -> new Call(LATEST, "cursor=" + cursor, null))
                        .toList());
    }

    public Call call(Nsid method) {
        List<Call> later = laterPages.getOrDefault(method, List.of());
        String arguments = !later.isEmpty() && random.nextBoolean()
                ? anyOf(later).parameters()
                : requireNonNull(parameters.get(method)).get();
        return new Call(
                method,
                arguments,
                isPersonal(method) || random.nextBoolean()
                        ? library.accounts()
                                .get(random.nextInt(
                                        Math.min(VIEWERS, library.accounts().size())))
                        : null);
    }

    public Call callAny(List<Nsid> methods) {
        return call(anyOf(methods));
    }

    private static boolean isPersonal(Nsid method) {
        return PERSONAL.contains(method.value().substring(method.value().lastIndexOf('.') + 1));
    }
}
