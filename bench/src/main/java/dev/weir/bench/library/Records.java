package dev.weir.bench.library;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.Tid;
import dev.weir.storage.entries.HandleCheck;
import dev.weir.storage.entries.Head;
import dev.weir.storage.entries.LogEntry;
import java.time.Instant;
import java.util.List;
import java.util.Random;

/** The records that music and blog clients would write, and their entries in the log. */
public record Records(Random random) {
    private static final Cid SOME_CID = Cid.ofBlock(Bytes.wrap(new byte[0]));

    /** It enters the log at the time that it gives as its own. */
    public static LogEntry.RecordEntry entry(RecordUri uri, MapValue.Builder fields, Instant time) {
        MapValue record = fields.putText(MapValue.TYPE, uri.collection())
                .put(uri.collection().equals(Names.DOCUMENT) ? "publishedAt" : "createdAt", Datetimes.format(time))
                .build();
        return new LogEntry.RecordEntry(uri, Tid.at(time), time.toEpochMilli(), DagCbor.encode(record));
    }

    /** What ingest writes of an account that it has verified. */
    public static List<LogEntry> account(int number, Instant time) {
        Did did = Names.did(number);
        return List.of(
                new LogEntry.HeadEntry(did, Head.UNKNOWN.withRepo(new Head.Repo(Tid.at(time), SOME_CID))),
                new LogEntry.HandleEntry(
                        did,
                        new HandleCheck(
                                new Handle(Names.handle(number)), time.toEpochMilli(), HandleCheck.State.SETTLED)));
    }

    MapValue.Builder profile() {
        return MapValue.builder()
                .put("displayName", Names.words(random, 2))
                .put("description", Names.words(random, 15))
                .put("avatar", blob("image/jpeg"));
    }

    MapValue.Builder bio() {
        return MapValue.builder().put("bio", Names.words(random, 20));
    }

    public MapValue.Builder track() {
        return MapValue.builder()
                .put("title", Names.words(random, 1 + random.nextInt(4)))
                .put("artist", Names.words(random, 2))
                .put("duration", 60 + random.nextInt(400))
                .put("fileType", "mp3")
                .put("imageUrl", "https://images.plyr.fm/" + Long.toHexString(random.nextLong()) + ".jpg")
                .put("audioBlob", blob("audio/mpeg"));
    }

    public static MapValue.Builder about(RecordUri track) {
        return MapValue.builder()
                .put(
                        "subject",
                        MapValue.builder()
                                .putText("uri", track)
                                .putText("cid", SOME_CID)
                                .build());
    }

    MapValue.Builder comment(RecordUri track) {
        return about(track).put("text", Names.words(random, 10)).put("timestampMs", random.nextInt(60_000));
    }

    MapValue.Builder list(String type, List<RecordUri> tracks) {
        return MapValue.builder()
                .put("listType", type)
                .put("name", Names.words(random, 2))
                .put("items", tracks.stream().map(track -> about(track).build()).toList());
    }

    MapValue.Builder blogEntry() {
        return MapValue.builder()
                .put("title", Names.words(random, 5))
                .put("visibility", "public")
                .put("content", "# " + Names.words(random, 4) + "\n\n" + Names.words(random, 300));
    }

    MapValue.Builder publication(String site) {
        return MapValue.builder().put("name", Names.words(random, 2)).put("url", site);
    }

    MapValue.Builder document(RecordUri publication, String path) {
        return MapValue.builder()
                .putText("site", publication)
                .put("path", path)
                .put("title", Names.words(random, 5))
                .put("description", Names.words(random, 15))
                .put("textContent", Names.words(random, 300))
                .put("tags", List.of(new Value.Text(Names.word(random)), new Value.Text(Names.word(random))));
    }

    MapValue.Builder remark(RecordUri document) {
        return MapValue.builder().putText("subject", document).put("plaintext", Names.words(random, 20));
    }

    private MapValue blob(String type) {
        byte[] content = new byte[Long.BYTES];
        random.nextBytes(content);
        return MapValue.builder()
                .put(MapValue.TYPE, "blob")
                .put("ref", Cid.ofBlob(Bytes.wrap(content)))
                .put("mimeType", type)
                .put("size", 50_000 + random.nextInt(500_000))
                .build();
    }
}
