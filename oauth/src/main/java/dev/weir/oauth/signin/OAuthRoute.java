package dev.weir.oauth.signin;

import dev.weir.queryapi.http.Lane;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.Route;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One path of sign-in.
 *
 * @param lane null unless it calls other hosts
 */
public record OAuthRoute(String path, @Nullable Lane lane, Function<Request, Response> handler) implements Route {
    @Override
    public boolean takes(String asked) {
        return asked.equals(path);
    }

    @Override
    public Response handle(Request request) {
        return handler.apply(request);
    }

    @Override
    public String label() {
        return "oauth";
    }
}
