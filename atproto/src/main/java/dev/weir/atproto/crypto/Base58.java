package dev.weir.atproto.crypto;

import dev.weir.atproto.data.DataException;
import dev.weir.atproto.syntax.Quoting;
import java.math.BigInteger;

/** Multibase base58btc: a {@code z}, then Bitcoin's alphabet. */
final class Base58 {
    private static final String DIGITS = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";
    private static final BigInteger BASE = BigInteger.valueOf(DIGITS.length());
    private static final int MAX_LENGTH = 200; // decoding is quadratic, and no key comes near this

    private Base58() {}

    static String encodeMultibase(byte[] bytes) {
        StringBuilder reversed = new StringBuilder();
        for (BigInteger rest = new BigInteger(1, bytes); rest.signum() > 0; rest = rest.divide(BASE)) {
            reversed.append(DIGITS.charAt(rest.mod(BASE).intValue()));
        }
        for (int i = 0; i < bytes.length && bytes[i] == 0; i++) {
            reversed.append(DIGITS.charAt(0));
        }
        return reversed.append('z').reverse().toString();
    }

    static byte[] decodeMultibase(String text) {
        if (!text.matches("z[" + DIGITS + "]{1," + MAX_LENGTH + "}")) {
            throw new DataException(Quoting.quote(text) + " is not a key in multibase base58");
        }
        BigInteger number = BigInteger.ZERO;
        int zeros = 0;
        for (int i = 1; i < text.length(); i++) {
            number = number.multiply(BASE).add(BigInteger.valueOf(DIGITS.indexOf(text.charAt(i))));
            zeros += number.signum() == 0 ? 1 : 0;
        }
        return org.bouncycastle.util.BigIntegers.asUnsignedByteArray(zeros + (number.bitLength() + 7) / 8, number);
    }
}
