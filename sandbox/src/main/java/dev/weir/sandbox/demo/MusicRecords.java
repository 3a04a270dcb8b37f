package dev.weir.sandbox.demo;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.atproto.syntax.Tid;
import dev.weir.sandbox.media.Stock;
import dev.weir.sandbox.network.Account;
import dev.weir.sandbox.words.Dice;
import dev.weir.sandbox.words.Words;
import java.time.Instant;
import java.util.List;

/** The records that a music client would write. */
final class MusicRecords {
    static final Nsid TRACK = new Nsid("fm.plyr.track");
    static final Nsid LIKE = new Nsid("fm.plyr.like");
    static final Nsid COMMENT = new Nsid("fm.plyr.comment");
    static final Nsid LIST = new Nsid("fm.plyr.list");
    static final RepoPath ARTIST_PROFILE = RepoPath.parse("fm.plyr.actor.profile/self");

    private final Dice dice;
    private final Words words;

    MusicRecords(Dice dice) {
        this.dice = dice;
        words = new Words(dice);
    }

    MapValue artistProfile(Instant time) {
        return dated(MapValue.builder().put("bio", words.bio()), time);
    }

    /** Now and then it is for supporters only. Its audio is then at a reserved name, where nothing ever is. */
    MapValue track(String artist, List<Account> guests, Instant time) {
        String title = words.title();
        Stock.Tune tune = dice.pick(Stock.TUNES);
        MapValue.Builder track = MapValue.builder()
                .put("title", title)
                .put("artist", artist)
                .put("duration", tune.seconds())
                .put("fileType", "wav");
        if (title.hashCode() % 19 == 0) {
            track.put("supportGate", MapValue.builder().put("type", "any").build())
                    .put("audioUrl", "https://audio.example/" + Tid.at(time) + ".wav");
        } else {
            track.put("audioBlob", tune.file().reference());
        }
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

    MapValue like(Posted track, Instant time) {
        return dated(about(track), time);
    }

    MapValue comment(Posted track, Instant time) {
        return dated(
                about(track)
                        .put("text", words.remark())
                        .put("timestampMs", dice.between(0, (int) track.value().integer("duration") * 1000)),
                time);
    }

    MapValue playlist(List<Posted> tracks, Instant time) {
        return list("playlist", words.playlistName(), tracks, time);
    }

    MapValue album(List<Posted> tracks, Instant time) {
        return list("album", words.phrase(), tracks, time);
    }

    private static MapValue list(String type, String name, List<Posted> tracks, Instant time) {
        List<MapValue> items =
                tracks.stream().map(track -> about(track).build()).toList();
        return dated(MapValue.builder().put("listType", type).put("name", name).put("items", items), time);
    }

    private static MapValue.Builder about(Posted track) {
        return MapValue.builder()
                .put(
                        "subject",
                        MapValue.builder()
                                .putText("uri", track.uri())
                                .putText("cid", track.cid())
                                .build());
    }

    private static MapValue dated(MapValue.Builder record, Instant time) {
        return record.put("createdAt", Datetimes.format(time)).build();
    }
}
