package dev.weir.queryapi.clients;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.http.AddressRange;
import dev.weir.queryapi.http.Request;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The proxies whose word is taken for a client's address. */
public record Proxies(List<AddressRange> trusted) {
    /** Some load balancers add the client's port. */
    private static final Pattern WITH_PORT = Pattern.compile("(\\[.*]|[0-9.]+):\\d+");

    /** One subscriber gets a whole /64, and can use any address in it. */
    private static final int IPV6_CLIENT_BYTES = 8;

    public Proxies {
        trusted = List.copyOf(trusted);
    }

    /** The client whose limits a request counts against. Null for this machine's own, unless they come through a proxy. */
    public @Nullable InetAddress limitedClient(InetAddress peer, Request request) {
        return peer.isLoopbackAddress() && !includes(peer)
                ? null
                : clientOf(peer, request.headers().getOrDefault("x-forwarded-for", ""));
    }

    boolean includes(InetAddress address) {
        return trusted.stream().anyMatch(range -> range.contains(address));
    }

    /**
     * Each proxy appends the address that called it to {@code X-Forwarded-For}. So the header is read from the right,
     * for as long as a trusted proxy wrote it: the rest is the client's own text. Of an IPv6 address, this returns the first of its /64.
     */
    InetAddress clientOf(InetAddress peer, String forwardedFor) {
        InetAddress client = peer;
        for (int end = forwardedFor.length(); end > 0 && includes(client); ) {
            int comma = forwardedFor.lastIndexOf(',', end - 1);
            String hop = forwardedFor.substring(comma + 1, end).strip();
            Matcher withPort = WITH_PORT.matcher(hop);
            InetAddress caller =
                    addressOf(NetUtil.createByteArrayFromIpAddressString(withPort.matches() ? withPort.group(1) : hop));
            if (caller == null) {
                break;
            }
            client = caller;
            end = comma;
        }
        byte[] network = client.getAddress();
        Arrays.fill(network, Math.min(network.length, IPV6_CLIENT_BYTES), network.length, (byte) 0);
        return requireNonNull(addressOf(network));
    }

    /** An IPv4 address in the form of IPv6 comes out as IPv4. */
    private static @Nullable InetAddress addressOf(byte @Nullable [] bytes) {
        try {
            return bytes == null ? null : InetAddress.getByAddress(bytes);
        } catch (UnknownHostException e) {
            return null;
        }
    }
}
