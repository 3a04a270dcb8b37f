package dev.weir.atproto.http;

import dev.weir.atproto.syntax.Quoting;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import org.xbill.DNS.Address;

/** A block of IP addresses, written as {@code 10.0.0.0/8}. A bare address is a block of one. */
public record AddressRange(InetAddress base, int prefixBits) {
    /** Never asks DNS. */
    public static AddressRange parse(String text) {
        int slash = text.indexOf('/');
        try {
            InetAddress base = Address.getByAddress(slash < 0 ? text : text.substring(0, slash));
            int allBits = base.getAddress().length * 8;
            int prefixBits = slash < 0 ? allBits : Integer.parseInt(text.substring(slash + 1));
            if (prefixBits < 0 || prefixBits > allBits) {
                throw new NumberFormatException("prefix out of range");
            }
            return new AddressRange(base, prefixBits);
        } catch (UnknownHostException | NumberFormatException e) {
            throw new IllegalArgumentException(Quoting.quote(text) + " is not an address range such as 10.0.0.0/8", e);
        }
    }

    public boolean contains(InetAddress address) {
        byte[] ours = base.getAddress();
        byte[] theirs = address.getAddress();
        return ours.length == theirs.length
                && new BigInteger(1, ours).xor(new BigInteger(1, theirs)).bitLength() <= ours.length * 8 - prefixBits;
    }
}
