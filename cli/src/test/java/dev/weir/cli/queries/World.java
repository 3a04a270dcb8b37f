package dev.weir.cli.queries;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.labels.Subject;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.Tid;
import dev.weir.cli.harness.Json;
import dev.weir.sandbox.network.Write;
import dev.weir.storage.entries.HandleCheck;
import dev.weir.storage.entries.LogEntry;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** What the network holds after a seeded random history. Its few accounts, keys, words and times make everything collide. */
final class World {
    static final List<String> WORDS =
            List.of("night", "nights", "Midnight", "light", "Café", "cafe", "river", "driver", "blue", "ana");
    static final List<String> TAGS = List.of("art", "Art", "code", "jazz");
    static final List<String> SITES = List.of("a.example", "a.example/blog", "b.example");
    static final List<String> PATHS = List.of("one", "blog/one", "two");
    static final List<Did> ACCOUNTS = Stream.of("ana", "bo", "cy", "di", "ed")
            .map(name -> new Did("did:plc:" + name))
            .toList();

    private static final String DOCUMENT = "site.standard.document";
    private static final String LEAFLET = "pub.leaflet.document";
    private static final String PUBLICATION = "site.standard.publication";
    private static final String OLD_PUBLICATION = "pub.leaflet.publication";
    private static final String TRACK = "fm.plyr.track";
    private static final List<Integer> HOURS_AGO = List.of(-5, 1, 1, 23, 25, 100, 100, 200, 719, 721, 2000);
    private static final Cid CID = Cid.ofBlob(Bytes.wrap(new byte[1]));

    /** A valid record. */
    record Stored(RecordUri uri, JsonNode json, String cid, Instant entered) {}

    final Map<RecordUri, Stored> records = new HashMap<>();
    final Set<Did> inactive = new HashSet<>();
    final Marks marks = new Marks();
    final Map<Did, String> handles = new HashMap<>();

    private final Random random;
    private final List<String> collections;
    private int steps;

    World(long seed, List<String> collections) {
        random = new Random(seed);
        this.collections = collections;
    }

    <T> T pick(List<T> items) {
        return items.get(random.nextInt(items.size()));
    }

    int upTo(int most) {
        return 1 + random.nextInt(most);
    }

    LogEntry step() {
        Did did = pick(ACCOUNTS);
        int roll = random.nextInt(100);
        if (roll < 3) {
            boolean leaves = inactive.isEmpty();
            Did changed = leaves ? did : inactive.iterator().next();
            inactive.clear();
            inactive.addAll(leaves ? Set.of(did) : Set.of());
            return new LogEntry.StatusEntry(changed, leaves ? AccountStatus.DEACTIVATED : AccountStatus.ACTIVE);
        } else if (roll < 7) {
            handles.put(did, did.value().substring(8) + pick(List.of(".test", "-night.test")));
            return new LogEntry.HandleEntry(
                    did, new HandleCheck(new Handle(handles.get(did)), ++steps, HandleCheck.State.SETTLED));
        } else if (roll >= 88) {
            return marks.step(this, roll >= 98 ? Subject.of(did) : Subject.of(uri(did, pick(collections))));
        }
        RecordUri uri = uri(did, pick(collections));
        Instant entered = Tables.NOW.minusSeconds(600).plusMillis(++steps / 3);
        records.remove(uri);
        if (roll < 17) {
            return Tables.put(uri, null, entered);
        }
        MapValue record = record(uri);
        if (roll < 20) {
            return Tables.put(
                    uri,
                    record.toBuilder()
                            .put("createdAt", 1)
                            .put("name", 1)
                            .put("title", 1)
                            .put("publication", 1)
                            .build(),
                    entered);
        }
        Bytes block = Write.put(uri.path(), record).block();
        records.put(
                uri,
                new Stored(
                        uri,
                        Json.parse(DagCbor.decodeMap(block).toString()),
                        Cid.ofBlock(block).toString(),
                        entered));
        return Tables.put(uri, record, entered);
    }

    static String key(int number) {
        return Tid.at(Instant.EPOCH.plusSeconds(number)).value();
    }

    private RecordUri uri(Did did, String collection) {
        int keys = collection.endsWith("publication") ? 2 : collection.matches(".*(like|comment)") ? 8 : 4;
        return RecordUri.parse(
                "at://" + did + "/" + collection + "/" + (collection.endsWith("profile") ? "self" : key(upTo(keys))));
    }

    /** Mostly of the author's own, as a publication is. */
    private String own(RecordUri from, String collection) {
        return uri(random.nextInt(5) == 0 ? pick(ACCOUNTS) : from.did(), collection)
                .toString();
    }

    private String any(String... of) {
        String uri = uri(pick(ACCOUNTS), pick(List.of(of))).toString();
        return random.nextInt(25) == 0 ? uri.replaceFirst("did:plc:(\\w+)", "$1.test") : uri;
    }

    String phrase() {
        return Stream.generate(() -> pick(WORDS)).limit(upTo(3)).collect(joining(" "));
    }

    String time() {
        return Datetimes.format(Tables.NOW.minus(Duration.ofHours(pick(HOURS_AGO))));
    }

    private String maybe(String field) {
        return random.nextInt(4) == 0 ? "" : field + ",";
    }

    private String some(int most, Supplier<String> item) {
        return Stream.generate(item).limit(random.nextInt(most + 1)).collect(joining(",", "[", "]"));
    }

    private String track() {
        return "'subject':{'uri':'%s','cid':'%s'}".formatted(any(TRACK), CID);
    }

    private String post() {
        String pages = "[{'$type':'x.y.page','blocks':[{'block':{'plaintext':'" + phrase() + "'}}]}]";
        return "'title':'" + phrase() + "','publishedAt':'" + time() + "'," + maybe("'description':'" + phrase() + "'")
                + maybe("'tags':" + some(3, () -> "'" + pick(TAGS) + "'")) + "'pages':" + pages + ","
                + maybe("'content':{'$type':'x.y.content','pages':" + pages + "}");
    }

    private MapValue record(RecordUri uri) {
        String fields = switch (uri.collection().value()) {
            case TRACK ->
                "'title':'" + phrase() + "','artist':'A','fileType':'mp3'," + maybe("'duration':" + upTo(4) * 100)
                        + maybe("'album':'" + pick(TAGS) + "'")
                        + (upTo(8) == 1
                                ? "'labels':{'$type':'com.atproto.label.defs#selfLabels','values':[{'val':'sexual'}]},"
                                : "")
                        + maybe("'imageUrl':'https://" + pick(SITES) + "/" + pick(PATHS) + "'")
                        + maybe("'features':" + some(3, () -> "{'did':'" + pick(ACCOUNTS) + "'}"));
            case "fm.plyr.like" -> track() + ",";
            case "fm.plyr.comment" -> track() + ",'text':'" + phrase() + "','timestampMs':" + upTo(3) + ",";
            case "fm.plyr.list" ->
                maybe("'name':'" + phrase() + "'") + maybe("'listType':'" + pick(List.of("album", "playlist")) + "'")
                        + "'items':" + some(6, () -> "{" + track() + "}") + ",";
            case "fm.plyr.actor.profile" -> maybe("'bio':'" + phrase() + "'");
            case "app.bsky.actor.profile" ->
                maybe("'displayName':'" + phrase() + "'")
                        + maybe("'avatar':{'$type':'blob','ref':{'$link':'" + CID
                                + "'},'mimeType':'image/png','size':1}");
            case "com.whtwnd.blog.entry" ->
                "'content':'# " + phrase() + "'," + maybe("'title':'" + phrase() + "'")
                        + maybe("'visibility':'" + pick(List.of("public", "public", "url", "author")) + "'")
                        + maybe("'isDraft':" + (random.nextInt(4) == 0));
            case DOCUMENT ->
                post() + maybe("'path':'" + pick(List.of("", "/")) + pick(PATHS) + "'")
                        + maybe("'textContent':'" + phrase() + "'") + "'site':'"
                        + (random.nextInt(6) == 0 ? "https://" + pick(SITES) : own(uri, PUBLICATION)) + "',";
            case LEAFLET -> post() + "'author':'a.test'," + maybe("'publication':'" + own(uri, OLD_PUBLICATION) + "'");
            case PUBLICATION ->
                "'name':'" + phrase() + "','url':'https://" + pick(SITES) + pick(List.of("", "/")) + "',";
            case OLD_PUBLICATION -> "'name':'" + phrase() + "'," + maybe("'base_path':'" + pick(SITES) + "'");
            case "site.standard.graph.subscription" -> "'publication':'" + any(PUBLICATION) + "',";
            case "pub.leaflet.graph.subscription" -> "'publication':'" + any(OLD_PUBLICATION) + "',";
            case "site.standard.graph.recommend" -> "'document':'" + any(DOCUMENT, LEAFLET) + "',";
            case "pub.leaflet.interactions.recommend" -> "'subject':'" + any(DOCUMENT, LEAFLET) + "',";
            default ->
                "'subject':'" + any(DOCUMENT, LEAFLET) + "','plaintext':'x',"
                        + maybe("'reply':{'parent':'" + any("pub.leaflet.comment") + "'}");
        };
        return Json.record("{%s'createdAt':'%s'}", fields, time());
    }
}
