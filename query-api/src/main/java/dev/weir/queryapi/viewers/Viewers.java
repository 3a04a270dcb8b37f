package dev.weir.queryapi.viewers;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.tokens.TokenException;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** Finds out who is calling, and keeps what is answered to them out of every cache. */
public record Viewers(ServiceTokens tokens, Cookies cookies) {
    /** Answers one caller, who is null if not signed in. */
    @FunctionalInterface
    public interface Answer {
        Response to(@Nullable Did viewer);
    }

    /** A token comes before a cookie. A bad one is a 401, even where a stranger would have been answered. */
    public Response answer(Request request, Nsid method, Answer answer) {
        String authorization = request.headers().get("authorization");
        if (authorization == null) {
            return privately(cookies.viewerOf(request), answer);
        }
        CompletableFuture<Did> caller = tokens.verify(authorization, method);
        return Response.after(caller, () -> privately(callerOf(caller), answer));
    }

    private static Did callerOf(CompletableFuture<Did> verified) {
        try {
            return verified.join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof TokenException refusal) {
                throw new HttpError(401, refusal.error(), String.valueOf(refusal.getMessage()));
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    private static Response privately(@Nullable Did viewer, Answer answer) {
        return answer.to(viewer).then(response -> {
            Response varying = response.varyingWith("Authorization, Cookie");
            return viewer == null ? varying : varying.withHeader("Cache-Control", "private, no-store");
        });
    }
}
