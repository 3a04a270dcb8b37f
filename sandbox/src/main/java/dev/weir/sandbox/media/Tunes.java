package dev.weir.sandbox.media;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.sandbox.words.Dice;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/** Plucks a melody that wanders over a pentatonic scale. */
final class Tunes {
    private static final int RATE = 8000;
    private static final int NOTES_PER_SECOND = 4;
    private static final int HEADER_BYTES = 44;
    private static final List<Integer> SEMITONES = List.of(0, 2, 4, 7, 9, 12, 14, 16);

    private Tunes() {}

    /** In mono, with 16 bits to a sample. */
    static byte[] wav(Dice dice, int seconds) {
        int size = 2 * RATE * seconds;
        ByteBuffer file = ByteBuffer.allocate(HEADER_BYTES + size).order(ByteOrder.LITTLE_ENDIAN);
        file.put("RIFF".getBytes(UTF_8)).putInt(HEADER_BYTES - 8 + size);
        file.put("WAVEfmt ".getBytes(UTF_8)).putInt(16).putShort((short) 1).putShort((short) 1);
        file.putInt(RATE).putInt(2 * RATE).putShort((short) 2).putShort((short) 16);
        file.put("data".getBytes(UTF_8)).putInt(size);

        int tonic = dice.between(196, 330);
        List<byte[]> notes = SEMITONES.stream()
                .map(semitones -> note(tonic * StrictMath.pow(2, semitones / 12.0)))
                .toList();
        int step = 0;
        while (file.hasRemaining()) {
            file.put(notes.get(step));
            step = Math.min(Math.abs(step + dice.between(-2, 2)), notes.size() - 1);
        }
        return file.array();
    }

    /** Strict arithmetic gives the same bytes, and so the same CID, on every machine. */
    private static byte[] note(double hertz) {
        int samples = RATE / NOTES_PER_SECOND;
        ByteBuffer note = ByteBuffer.allocate(2 * samples).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < samples; i++) {
            double left = 1 - (double) i / samples;
            double loudness = 8000 * Math.min(1, i / 40.0) * left * left;
            note.putShort((short) (loudness * StrictMath.sin(2 * Math.PI * hertz * i / RATE)));
        }
        return note.array();
    }
}
