package dev.weir.sandbox.demo;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.atproto.syntax.Tid;
import dev.weir.sandbox.network.Account;
import dev.weir.sandbox.network.Write;
import java.time.Instant;
import java.util.List;

/** The records that a music client would write. */
final class MusicRecords {
    static final Nsid TRACK = new Nsid("fm.plyr.track");
    static final Nsid LIKE = new Nsid("fm.plyr.like");
    static final Nsid COMMENT = new Nsid("fm.plyr.comment");
    static final Nsid LIST = new Nsid("fm.plyr.list");
    static final RepoPath ARTIST_PROFILE = RepoPath.parse("fm.plyr.actor.profile/self");
    static final RepoPath BLUESKY_PROFILE = RepoPath.parse("app.bsky.actor.profile/self");

    /** A track that others can point to. */
    record Track(RecordUri uri, Cid cid, long seconds) {
        static Track of(Did did, RepoPath path, Bytes block) {
            return new Track(
                    new RecordUri(did, path),
                    Cid.ofBlock(block),
                    DagCbor.decodeMap(block).integer("duration"));
        }

        private MapValue.Builder asSubject() {
            return MapValue.builder()
                    .put(
                            "subject",
                            MapValue.builder()
                                    .putText("uri", uri)
                                    .putText("cid", cid)
                                    .build());
        }
    }

    private final Dice dice;
    private final Words words;

    MusicRecords(Dice dice) {
        this.dice = dice;
        words = new Words(dice);
    }

    /** The first commit of an account. */
    List<Write> profiles(String name, Instant time) {
        return List.of(
                Write.put(ARTIST_PROFILE, artistProfile(time)),
                Write.put(BLUESKY_PROFILE, dated(MapValue.builder().put("displayName", name), time)));
    }

    MapValue artistProfile(Instant time) {
        return dated(MapValue.builder().put("bio", words.bio()), time);
    }

    /** Its audio is at a reserved name, where nothing ever is. */
    MapValue track(String artist, List<Account> guests, Instant time) {
        MapValue.Builder track = MapValue.builder()
                .put("title", words.title())
                .put("artist", artist)
                .put("duration", dice.between(95, 420))
                .put("fileType", "mp3")
                .put("audioUrl", "https://audio.example/" + Tid.at(time) + ".mp3");
        if (!guests.isEmpty()) {
            track.put(
                    "features",
                    guests.stream()
                            .map(guest -> MapValue.builder()
                                    .putText("did", guest.did())
                                    .putText("handle", guest.handle())
                                    .build())
                            .toList());
        }
        return dated(track, time);
    }

    MapValue like(Track track, Instant time) {
        return dated(track.asSubject(), time);
    }

    MapValue comment(Track track, Instant time) {
        return dated(
                track.asSubject()
                        .put("text", words.remark())
                        .put("timestampMs", dice.between(0, (int) track.seconds() * 1000)),
                time);
    }

    MapValue playlist(List<Track> tracks, Instant time) {
        return list("playlist", words.playlistName(), tracks, time);
    }

    MapValue album(List<Track> tracks, Instant time) {
        return list("album", words.phrase(), tracks, time);
    }

    private static MapValue list(String type, String name, List<Track> tracks, Instant time) {
        List<MapValue> items =
                tracks.stream().map(track -> track.asSubject().build()).toList();
        return dated(MapValue.builder().put("listType", type).put("name", name).put("items", items), time);
    }

    private static MapValue dated(MapValue.Builder record, Instant time) {
        return record.put("createdAt", Datetimes.format(time)).build();
    }
}
