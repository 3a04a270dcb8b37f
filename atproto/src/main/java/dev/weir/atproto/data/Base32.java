package dev.weir.atproto.data;

import dev.weir.atproto.syntax.Quoting;

/** RFC 4648 base32 as the protocol writes it: lower case, no padding. */
public final class Base32 {
    private static final String DIGITS = "abcdefghijklmnopqrstuvwxyz234567";

    private Base32() {}

    public static String encode(byte[] bytes) {
        char[] text = new char[(bytes.length * 8 + 4) / 5];
        int filled = 0;
        int buffer = 0;
        int bits = 0;
        for (byte next : bytes) {
            buffer = buffer << 8 | (next & 0xff);
            for (bits += 8; bits >= 5; bits -= 5) {
                text[filled++] = DIGITS.charAt(buffer >>> (bits - 5) & 31);
            }
        }
        if (bits > 0) {
            text[filled] = DIGITS.charAt(buffer << (5 - bits) & 31);
        }
        return new String(text);
    }

    static byte[] decode(String text) {
        byte[] bytes = new byte[text.length() * 5 / 8];
        int buffer = 0;
        int bits = 0;
        int filled = 0;
        for (int i = 0; i < text.length(); i++) {
            int digit = DIGITS.indexOf(text.charAt(i));
            if (digit < 0) {
                throw new DataException(Quoting.quote(text) + " is not lower-case base32");
            }
            buffer = buffer << 5 | digit;
            bits += 5;
            if (bits >= 8) {
                bits -= 8;
                bytes[filled++] = (byte) (buffer >>> bits);
            }
        }
        if (bits >= 5 || (buffer & ((1 << bits) - 1)) != 0) {
            throw new DataException(Quoting.quote(text) + " has stray bits at its end");
        }
        return bytes;
    }
}
