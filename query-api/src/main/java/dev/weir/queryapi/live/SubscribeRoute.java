package dev.weir.queryapi.live;

import dev.weir.atproto.syntax.Did;
import dev.weir.queryapi.apps.AppQuery;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.http.Event;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.Route;
import dev.weir.queryapi.labels.LabelChoice;
import dev.weir.queryapi.viewers.Viewers;
import dev.weir.queryapi.xrpc.Queries;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Opens a subscription. Its first message is made like any query's answer, so a bad request is refused in plain HTTP. */
public record SubscribeRoute(LiveApps apps, Viewers viewers, Queries queries, Subscriptions subscriptions, Seats seats)
        implements Route {
    private static final String PATH = "/subscribe/";

    /** A token cannot be taken back, so it is good only for so long. */
    private static final Duration TOKEN_STREAM_TIME = Duration.ofHours(1);

    @Override
    public boolean takes(String path) {
        return path.startsWith(PATH);
    }

    @Override
    public String label() {
        return "subscribe";
    }

    @Override
    public Response handle(Request request) {
        AppQuery called = apps.require().query(request.path().substring(PATH.length()));
        request.requireMethod("GET");
        InetAddress client = seats.clientOf(request);
        seats.requireRoom(client);
        Optional<String> cursor = Question.resumingFrom(request);
        LabelChoice labels = LabelChoice.of(request);
        Response opened = viewers.answer(request, called.method(), viewer -> {
            Question question = Question.of(called.method(), viewer, request);
            return question.ask(queries, called, result -> {
                Event first = firstMessage(result.answer, cursor);
                Outline copy = result.answer.outline();
                return Response.pushed(push -> {
                    push.onClose(seats.take(client));
                    push.send(first);
                    Subscriber subscriber = new Subscriber(push, copy, objectionTo(request, viewer));
                    push.onClose(subscriptions.add(question, called.app().plan().name(), subscriber));
                });
            });
        });
        return labels.mark(opened, apps.labelers());
    }

    private static Event firstMessage(Answer answer, Optional<String> cursor) {
        return cursor.isEmpty()
                ? answer.snapshot(null)
                : Outline.parse(cursor.get()).map(answer::changesSince).orElseGet(() -> answer.snapshot("bad_cursor"));
    }

    private Supplier<Optional<HttpError>> objectionTo(Request request, @Nullable Did viewer) {
        if (viewer == null) {
            return Optional::empty;
        } else if (request.headers().containsKey("authorization")) {
            long deadline = System.nanoTime() + TOKEN_STREAM_TIME.toNanos();
            return () -> System.nanoTime() - deadline < 0
                    ? Optional.empty()
                    : Optional.of(
                            HttpError.unavailable("A token's subscription lasts an hour. Resume it with a new token."));
        }
        Request cookie = new Request(request.method(), request.path(), Map.of(), request.headers(), request.body());
        return () -> {
            try {
                return viewer.equals(viewers.cookies().viewerOf(cookie))
                        ? Optional.empty()
                        : Optional.of(new HttpError(
                                401,
                                "AuthenticationRequired",
                                "The viewer has signed out. Sign in, and subscribe again."));
            } catch (HttpError refusal) {
                return Optional.of(refusal);
            }
        };
    }
}
