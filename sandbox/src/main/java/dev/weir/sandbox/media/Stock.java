package dev.weir.sandbox.media;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.MapValue;
import dev.weir.sandbox.words.Dice;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A few tunes and pictures. They are the same at every start, so a network that is kept need not store them. */
public final class Stock {
    /** A WAV file, and how long it plays. */
    public record Tune(MediaFile file, int seconds) {}

    public static final List<Tune> TUNES = IntStream.rangeClosed(1, 8)
            .map(number -> 20 + 4 * number)
            .mapToObj(seconds ->
                    new Tune(MediaFile.of(Bytes.wrap(Tunes.wav(new Dice(seconds), seconds)), "audio/wav"), seconds))
            .toList();

    public static final List<MediaFile> PICTURES = pictures(new Dice(0));

    private Stock() {}

    private static List<MediaFile> pictures(Dice dice) {
        return Stream.generate(() -> MediaFile.of(Bytes.wrap(Pictures.png(dice)), "image/png"))
                .limit(48)
                .toList();
    }

    /** A reference to the picture that goes with a name or a title. */
    public static MapValue pictureFor(String text) {
        return PICTURES.get(Math.floorMod(text.hashCode(), PICTURES.size())).reference();
    }

    public static Stream<MediaFile> all() {
        return Stream.concat(PICTURES.stream(), TUNES.stream().map(Tune::file));
    }
}
