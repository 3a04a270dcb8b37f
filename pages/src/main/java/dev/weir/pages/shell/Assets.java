package dev.weir.pages.shell;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Sha256;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.Route;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Serves the files in the resource folder {@code dev/weir/pages/assets}. A link changes with its file's content. */
public final class Assets implements Route {
    private static final String PATH = "/assets/";

    /** Browsers ask for it with every answer that names no icon. */
    private static final String ICON = "/favicon.ico";

    private static final Pattern NAME = Pattern.compile("(?:[a-z0-9-]{1,40}/)?[a-z0-9-]{1,40}\\.(css|js|svg)");
    private static final Map<String, String> TYPES =
            Map.of("css", "text/css; charset=utf-8", "js", "text/javascript; charset=utf-8", "svg", "image/svg+xml");
    private static final Map<String, String> ELSEWHERE = Map.of("prose.css", "/dev/weir/richtext/prose.css");

    /** Holds only files that exist, which bounds it. */
    private static final Map<String, Asset> LOADED = new ConcurrentHashMap<>();

    private record Asset(String type, Bytes content, String edition) {}

    /** A path and a query. */
    static String link(String name) {
        return PATH + name + "?v=" + requireNonNull(find(name), name).edition();
    }

    private static @Nullable Asset find(String name) {
        return LOADED.computeIfAbsent(name, Assets::load);
    }

    private static @Nullable Asset load(String name) {
        Matcher parts = NAME.matcher(name);
        if (!parts.matches()) {
            return null;
        }
        try (InputStream in =
                Assets.class.getResourceAsStream(ELSEWHERE.getOrDefault(name, "/dev/weir/pages/assets/" + name))) {
            if (in == null) {
                return null;
            }
            Bytes content = Bytes.wrap(in.readAllBytes());
            return new Asset(
                    requireNonNull(TYPES.get(parts.group(1))),
                    content,
                    HexFormat.of().formatHex(Sha256.of(content), 0, 6));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public boolean takes(String path) {
        return path.startsWith(PATH) || path.equals(ICON);
    }

    /** A module that another imports is asked for with no edition, and so is checked at each use. */
    @Override
    public Response handle(Request request) {
        request.requireRead();
        Asset asset =
                find(request.path().equals(ICON) ? "icon.svg" : request.path().substring(PATH.length()));
        if (asset == null) {
            throw HttpError.noSuchRoute(request.path());
        }
        String tag = '"' + asset.edition() + '"';
        Response answer = request.headers().getOrDefault("if-none-match", "").contains(tag)
                ? new Response(304, Map.of(), Response.noContent().body())
                : Response.of(200, asset.type(), asset.content());
        return answer.withHeader("ETag", tag)
                .withHeader(
                        "Cache-Control",
                        request.all("v").contains(asset.edition())
                                ? "public, max-age=31536000, immutable"
                                : "no-cache");
    }
}
