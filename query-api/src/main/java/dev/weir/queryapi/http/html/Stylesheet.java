package dev.weir.queryapi.http.html;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Sha256;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.Route;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HexFormat;

/** Serves the base stylesheet. Its link changes with its content, so browsers may keep it for good. */
public final class Stylesheet implements Route {
    public static final String PATH = "/assets/weir.css";
    private static final Bytes CONTENT = load();
    private static final String EDITION = HexFormat.of().formatHex(Sha256.of(CONTENT), 0, 6);

    /** A path and a query. */
    public static String link() {
        return PATH + "?v=" + EDITION;
    }

    private static Bytes load() {
        try (InputStream in = requireNonNull(Stylesheet.class.getResourceAsStream("weir.css"))) {
            return Bytes.wrap(in.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public boolean takes(String path) {
        return path.equals(PATH);
    }

    /** During an upgrade, one instance may be asked for the edition of another. */
    @Override
    public Response handle(Request request) {
        request.requireRead();
        return Response.of(200, "text/css; charset=utf-8", CONTENT)
                .withHeader(
                        "Cache-Control",
                        request.all("v").contains(EDITION) ? "public, max-age=31536000, immutable" : "no-cache");
    }
}
