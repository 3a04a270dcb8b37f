package dev.weir.atproto.http;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Which hosts Weir may call when a stranger names them, in a DID, a DID document, a handle or a redirect. */
public enum OutboundPolicy {
    /** HTTPS to addresses on the public internet. */
    PUBLIC,
    /** This machine only, and plain HTTP too. No other name is even looked up. */
    LOOPBACK,
    /** Everything. */
    ANY;

    private static final List<AddressRange> NOT_PUBLIC = Stream.of(
                    "0.0.0.0/8",
                    "10.0.0.0/8",
                    "100.64.0.0/10",
                    "127.0.0.0/8",
                    "169.254.0.0/16",
                    "172.16.0.0/12",
                    "192.0.0.0/24",
                    "192.0.2.0/24",
                    "192.88.99.0/24",
                    "192.168.0.0/16",
                    "198.18.0.0/15",
                    "198.51.100.0/24",
                    "203.0.113.0/24",
                    "224.0.0.0/3",
                    "2001::/23",
                    "2001:db8::/32",
                    "2002::/16",
                    "3fff::/20")
            .map(AddressRange::parse)
            .toList();
    private static final AddressRange GLOBAL_IPV6 = AddressRange.parse("2000::/3");

    boolean allowsPlainHttp() {
        return this != PUBLIC;
    }

    /** Whether the name may be sent to DNS. */
    public boolean allowsLookingUp(String name) {
        return this != LOOPBACK || name.equalsIgnoreCase("localhost");
    }

    boolean allows(InetAddress address) {
        return switch (this) {
            case ANY -> true;
            case LOOPBACK -> address.isLoopbackAddress();
            case PUBLIC ->
                (address instanceof Inet4Address || GLOBAL_IPV6.contains(address))
                        && NOT_PUBLIC.stream().noneMatch(range -> range.contains(address));
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
