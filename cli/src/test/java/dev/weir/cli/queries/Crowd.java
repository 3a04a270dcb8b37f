package dev.weir.cli.queries;

import static java.util.stream.Collectors.joining;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.Sha256;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Json;
import dev.weir.storage.entries.HandleCheck;
import dev.weir.storage.entries.LogEntry;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A seeded music and blog network of any size. It has one star, who makes a large share of everything and is the target
 * of a large share, so that every list has a case that is very long.
 */
final class Crowd {
    static final Did STAR = account(0);
    static final RecordUri HOT_TRACK = uri(STAR, "fm.plyr.track", 0);
    static final RecordUri HOT_POST = uri(STAR, "site.standard.document", 0);
    static final RecordUri HOT_PUBLICATION = uri(STAR, "site.standard.publication", 0);

    private static final Cid CID = Cid.ofBlob(Bytes.wrap(new byte[1]));
    private static final int PUBLICATIONS = 200;

    private final Random random = new Random(1);
    private final Consumer<LogEntry> log;
    private final int likes;
    private final int accounts;
    private final List<RecordUri> tracks = new ArrayList<>();
    private final List<RecordUri> posts = new ArrayList<>();

    Crowd(int likes, Consumer<LogEntry> log) {
        this.likes = likes;
        this.log = log;
        accounts = likes / 15;
    }

    private static Did account(int n) {
        return new Did("did:plc:" + Sha256.hex("account " + n).substring(0, 24));
    }

    private static RecordUri uri(Did did, String collection, int key) {
        return RecordUri.parse("at://" + did + "/" + collection + "/" + World.key(key));
    }

    private Did somebody(int starInTen) {
        return random.nextInt(10) < starInTen ? STAR : account(random.nextInt(accounts));
    }

    private RecordUri popular(List<RecordUri> all) {
        return all.get((int) (all.size() * Math.pow(random.nextDouble(), 2)));
    }

    private String words(int count) {
        return Stream.generate(() -> "w"
                        + Integer.toString((int) Math.pow(likes, random.nextDouble()), 26)
                                .replaceAll("\\d", "z$0"))
                .limit(count)
                .collect(joining(" "));
    }

    private RecordUri put(Did did, String collection, int key, String fields, Object... values) {
        RecordUri uri = uri(did, collection, key);
        String time = Datetimes.format(Tables.NOW.minusSeconds(random.nextInt(365 * 86_400)));
        log.accept(Tables.put(
                uri,
                Json.record("{" + fields + ",'createdAt':'" + time + "','publishedAt':'" + time + "'}", values),
                Tables.NOW));
        return uri;
    }

    private static String subject(RecordUri track) {
        return "'subject':{'uri':'" + track + "','cid':'" + CID + "'}";
    }

    void write() {
        for (int n = 0; n < accounts; n++) {
            log.accept(new LogEntry.HandleEntry(
                    account(n), new HandleCheck(new Handle("user" + n + ".test"), 1, HandleCheck.State.SETTLED)));
        }
        music();
        blogs();
    }

    private void music() {
        for (int n = 0; n < likes / 10; n++) {
            tracks.add(put(
                    n == 0 ? STAR : somebody(6),
                    "fm.plyr.track",
                    n,
                    "'title':'song %s','artist':'A','fileType':'mp3'",
                    words(2)));
        }
        for (int n = 0; n < likes; n++) {
            boolean isHot = n < accounts;
            boolean isStars = !isHot && n < 2 * accounts;
            RecordUri track = isHot ? HOT_TRACK : isStars ? tracks.get(n - accounts) : popular(tracks);
            put(isHot ? account(n) : isStars ? STAR : somebody(0), "fm.plyr.like", n, subject(track));
        }
        for (int n = 0; n < likes / 16; n++) {
            put(
                    somebody(0),
                    "fm.plyr.comment",
                    n,
                    subject(n % 6 == 0 ? popular(tracks) : HOT_TRACK) + ",'text':'x','timestampMs':%s",
                    random.nextInt(9000));
        }
        for (int n = 0; n < likes / 50; n++) {
            put(
                    somebody(8),
                    "fm.plyr.list",
                    n,
                    "'name':'%s','listType':'%s','items':[{%s},{%s}]",
                    words(2),
                    n % 2 == 0 ? "album" : "playlist",
                    subject(HOT_TRACK),
                    subject(popular(tracks)));
        }
    }

    private void blogs() {
        for (int n = 0; n < PUBLICATIONS; n++) {
            put(account(n), "site.standard.publication", 0, "'name':'%s','url':'https://blog%s.example'", words(2), n);
        }
        for (int n = 0; n < likes / 16; n++) {
            Did author = n % 6 == 1 ? account(random.nextInt(PUBLICATIONS)) : STAR;
            posts.add(put(
                    author,
                    "site.standard.document",
                    n,
                    "'site':'%s','path':'/%s','title':'song %s','textContent':'%s','tags':['all','%s']",
                    uri(author, "site.standard.publication", 0),
                    n,
                    words(2),
                    words(8),
                    words(1)));
            put(
                    n == 0 ? STAR : somebody(8),
                    "com.whtwnd.blog.entry",
                    n,
                    "'title':'song %s','content':'%s'",
                    words(2),
                    words(8));
            put(account(n), "site.standard.graph.subscription", n, "'publication':'%s'", HOT_PUBLICATION);
            put(account(n), "site.standard.graph.recommend", n, "'document':'%s'", HOT_POST);
            put(
                    account(n),
                    "pub.leaflet.comment",
                    n,
                    "'subject':'%s','plaintext':'x'",
                    n % 6 == 0 ? popular(posts) : HOT_POST);
        }
        for (int n = 1; n < 10; n++) {
            put(
                    STAR,
                    "site.standard.graph.subscription",
                    n,
                    "'publication':'%s'",
                    uri(account(n), "site.standard.publication", 0));
        }
    }
}
