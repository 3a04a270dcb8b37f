package dev.weir.cli.settings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.weir.admin.access.AdminPassword;
import dev.weir.atproto.syntax.Did;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.queryapi.clients.ApiLimits;
import dev.weir.queryapi.service.Service;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URLEncoder;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where Weir listens, and how the world knows it. A port of 0 is picked by the system.
 *
 * @param publicUrl null to take it from the API's address
 * @param serviceDid null to take it from the public URL
 * @param adminPassword null only if the admin port is on loopback
 */
public record ServerSettings(
        InetSocketAddress api,
        InetSocketAddress admin,
        @Nullable URI publicUrl,
        @Nullable Did serviceDid,
        @Nullable AdminPassword adminPassword,
        ApiLimits limits) {
    private static final int DEFAULT_PORT = 8080;
    private static final int DEFAULT_ADMIN_PORT = 8081;

    private static final Option<InetAddress> HOST = Option.single(
            "--host", "ADDRESS", Parsers::host, "The address that the API listens on. Default: 127.0.0.1.");
    private static final Option<Integer> PORT = Option.single(
            "--port", "N", Parsers::port, "The API's port; 0 for any free one. Default: " + DEFAULT_PORT + ".");
    private static final Option<InetAddress> ADMIN_HOST = Option.single(
            "--admin-host",
            "ADDRESS",
            Parsers::host,
            "The address that the admin port listens on. Off loopback it needs a password. Default: 127.0.0.1.");
    private static final Option<Integer> ADMIN_PORT =
            Option.single("--admin-port", "N", Parsers::port, "The admin port. Default: " + DEFAULT_ADMIN_PORT + ".");
    private static final Option<URI> PUBLIC_URL = Option.single(
            "--public-url",
            "URL",
            Parsers.baseUrl("https", "http"),
            "The address at which clients reach the API. Default: from the host and the port.");
    private static final Option<Did> SERVICE_DID = Option.single(
            "--service-did", "DID", Did::new, "This service's identity. Default: the did:web of the public URL.");

    public static final List<Option<?>> OPTIONS = Stream.of(
                    List.<Option<?>>of(HOST, PORT, PUBLIC_URL, SERVICE_DID, ADMIN_HOST, ADMIN_PORT),
                    PasswordSettings.OPTIONS,
                    LimitSettings.OPTIONS)
            .flatMap(List::stream)
            .toList();

    public static ServerSettings read(Given given, boolean hasApi) {
        InetAddress loopback = InetAddress.getLoopbackAddress();
        InetSocketAddress api =
                new InetSocketAddress(given.find(HOST).orElse(loopback), port(given, PORT, DEFAULT_PORT));
        InetSocketAddress admin = new InetSocketAddress(
                given.find(ADMIN_HOST).orElse(loopback), port(given, ADMIN_PORT, DEFAULT_ADMIN_PORT));
        if (!admin.getAddress().isLoopbackAddress() && !PasswordSettings.isGiven(given)) {
            given.reject(
                    ADMIN_HOST,
                    "off loopback, the admin port needs a password. Give --admin-password-file or --admin-password");
        }
        if (hasApi && api.getPort() != 0 && api.getPort() == admin.getPort()) {
            given.reject(ADMIN_PORT, admin.getPort() + " is the API's port too. They must differ");
        }
        return new ServerSettings(
                api,
                admin,
                given.find(PUBLIC_URL).orElse(null),
                given.find(SERVICE_DID).orElse(null),
                PasswordSettings.read(given).orElse(null),
                LimitSettings.read(given));
    }

    /** A wrong value must not turn into the default, or that could be reported as a second problem. */
    private static int port(Given given, Option<Integer> option, int fallback) {
        return given.find(option).orElse(given.has(option) ? 0 : fallback);
    }

    /** Notes the addresses that cannot be had, so that nobody waits for the servers to start only to learn of it. */
    public void checkAddresses(Given given, boolean hasApi) {
        if (hasApi && canListen(given, HOST, new InetSocketAddress(api.getAddress(), 0))) {
            canListen(given, PORT, api);
        }
        if (canListen(given, ADMIN_HOST, new InetSocketAddress(admin.getAddress(), 0))) {
            canListen(given, ADMIN_PORT, admin);
        }
    }

    private static boolean canListen(Given given, Option<?> option, InetSocketAddress address) {
        try (ServerSocket probe = new ServerSocket()) {
            probe.setReuseAddress(true);
            probe.bind(address);
            return true;
        } catch (IOException e) {
            String place =
                    address.getAddress().getHostAddress() + (address.getPort() == 0 ? "" : ":" + address.getPort());
            given.reject(option, "cannot listen on " + place + ": " + e.getMessage());
            return false;
        }
    }

    /** The URL by which this machine reaches a server that listens on that address and port. */
    public static URI localUrl(InetSocketAddress address, int port) {
        String host = address.getAddress().isAnyLocalAddress()
                ? "127.0.0.1"
                : address.getAddress().getHostAddress().replaceFirst("%.*", "");
        return URI.create("http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + port);
    }

    /** The service's identity, once the API has its port. */
    public Service service(int port) {
        URI url = requireNonNullElse(publicUrl, localUrl(api, port));
        String host =
                url.getHost().equals("127.0.0.1") ? "localhost" : url.getHost().toLowerCase(Locale.ROOT);
        String authority = URLEncoder.encode(url.getPort() < 0 ? host : host + ":" + url.getPort(), UTF_8);
        return new Service(url, requireNonNullElse(serviceDid, new Did("did:web:" + authority)));
    }
}
