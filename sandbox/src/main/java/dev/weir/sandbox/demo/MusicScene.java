package dev.weir.sandbox.demo;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.sandbox.network.Account;
import dev.weir.sandbox.network.Write;
import dev.weir.sandbox.words.Dice;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Musicians and listeners: tracks, albums and playlists, likes and comments. */
record MusicScene(Dice dice, Timeline timeline) implements Scene {
    private static final Set<Nsid> COLLECTIONS = Set.of(
            MusicRecords.TRACK,
            MusicRecords.LIKE,
            MusicRecords.COMMENT,
            MusicRecords.LIST,
            MusicRecords.ARTIST_PROFILE.collection());

    private static final int RECORDS_EACH = 400;

    @Override
    public Set<Nsid> collections() {
        return COLLECTIONS;
    }

    @Override
    public int recordsEach() {
        return RECORDS_EACH;
    }

    @Override
    public boolean isLasting(RepoPath path) {
        return path.equals(MusicRecords.ARTIST_PROFILE);
    }

    @Override
    public List<Write> act(Turn turn) {
        return List.of(choose(turn, timeline.of(MusicRecords.TRACK), new MusicRecords(dice)));
    }

    private Write choose(Turn turn, List<Posted> tracks, MusicRecords records) {
        int roll = dice.between(1, 100);
        if (tracks.isEmpty() || roll <= 8) {
            Account guest = dice.pick(turn.accounts());
            boolean isFeatured = !guest.did().equals(turn.actor().did()) && dice.oneIn(5);
            return turn.create(
                    MusicRecords.TRACK,
                    records.track(turn.displayName(), isFeatured ? List.of(guest) : List.of(), turn.time()));
        } else if (roll <= 13) {
            return turn.create(MusicRecords.LIST, list(turn, tracks, records));
        }
        Posted track = dice.pickRecent(tracks);
        if (roll <= 33) {
            return turn.create(MusicRecords.COMMENT, records.comment(track, turn.time()));
        }
        return turn.own(MusicRecords.LIKE)
                .filter(like -> like.pointsAt("subject", track.uri()))
                .findFirst()
                .map(like -> Write.delete(like.uri().path()))
                .orElseGet(() -> turn.create(MusicRecords.LIKE, records.like(track, turn.time())));
    }

    private MapValue list(Turn turn, List<Posted> tracks, MusicRecords records) {
        List<Posted> own = tracks.stream()
                .filter(track -> track.uri().did().equals(turn.actor().did()))
                .limit(10)
                .toList();
        return own.size() > 1 && dice.oneIn(2)
                ? records.album(own, turn.time())
                : records.playlist(
                        Stream.generate(() -> dice.pick(tracks))
                                .limit(dice.between(3, 9))
                                .distinct()
                                .toList(),
                        turn.time());
    }
}
