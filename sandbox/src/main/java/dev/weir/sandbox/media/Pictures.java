package dev.weir.sandbox.media;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.sandbox.words.Dice;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.zip.Adler32;
import java.util.zip.CRC32;

/** Draws rings in two colours. The file is not compressed, so its CID does not depend on the machine's zlib. */
final class Pictures {
    private static final int SIDE = 160;
    private static final int SHADES = 256;
    private static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'};

    private Pictures() {}

    static byte[] png(Dice dice) {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.writeBytes(SIGNATURE);
        byte[] indexedBytes = {8, 3, 0, 0, 0};
        chunk(
                file,
                "IHDR",
                ByteBuffer.allocate(13)
                        .putInt(SIDE)
                        .putInt(SIDE)
                        .put(indexedBytes)
                        .array());
        chunk(file, "PLTE", palette(dice));
        chunk(file, "IDAT", stored(rings(dice)));
        chunk(file, "IEND", new byte[0]);
        return file.toByteArray();
    }

    /** From a dark colour to a light one. */
    private static byte[] palette(Dice dice) {
        byte[] colours = new byte[3 * SHADES];
        for (int channel = 0; channel < 3; channel++) {
            int dark = dice.between(10, 130);
            int light = dice.between(140, 255);
            for (int shade = 0; shade < SHADES; shade++) {
                colours[3 * shade + channel] = (byte) (dark + (light - dark) * shade / SHADES);
            }
        }
        return colours;
    }

    /** Each row starts with a zero, for no filter. */
    private static byte[] rings(Dice dice) {
        int centreX = dice.between(0, SIDE);
        int centreY = dice.between(0, SIDE);
        int steepness = dice.between(3, 14);
        byte[] rows = new byte[SIDE * (SIDE + 1)];
        for (int y = 0; y < SIDE; y++) {
            for (int x = 0; x < SIDE; x++) {
                int dx = x - centreX;
                int dy = y - centreY;
                int phase = (int) (steepness * Math.sqrt(dx * dx + dy * dy)) % (2 * SHADES - 2);
                rows[y * (SIDE + 1) + 1 + x] = (byte) Math.abs(phase - (SHADES - 1));
            }
        }
        return rows;
    }

    /** A zlib stream of one block, which holds up to 64 KiB as it is. */
    private static byte[] stored(byte[] data) {
        Adler32 sum = new Adler32();
        sum.update(data);
        short length = Short.reverseBytes((short) data.length);
        return ByteBuffer.allocate(data.length + 11)
                .put(new byte[] {0x78, 1, 1})
                .putShort(length)
                .putShort((short) ~length)
                .put(data)
                .putInt((int) sum.getValue())
                .array();
    }

    private static void chunk(ByteArrayOutputStream file, String type, byte[] data) {
        ByteBuffer chunk = ByteBuffer.allocate(data.length + 12)
                .putInt(data.length)
                .put(type.getBytes(UTF_8))
                .put(data);
        CRC32 sum = new CRC32();
        sum.update(chunk.array(), 4, data.length + 4);
        file.writeBytes(chunk.putInt((int) sum.getValue()).array());
    }
}
