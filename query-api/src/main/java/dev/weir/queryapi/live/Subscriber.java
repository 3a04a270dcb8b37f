package dev.weir.queryapi.live;

import dev.weir.queryapi.http.Event;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Push;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** One client of a subscription, and what it has been sent. */
final class Subscriber {
    private final Push push;
    private final Supplier<Optional<HttpError>> objection;

    /** Only the one run of its window that is under way uses it. */
    private Outline copy;

    /** The objection is why it may get nothing more, if that is so. Finding out may block. */
    Subscriber(Push push, Outline copy, Supplier<Optional<HttpError>> objection) {
        this.push = push;
        this.copy = copy;
        this.objection = objection;
    }

    /** Those who have equal copies share a message, through {@code messages}. */
    void update(Answer answer, Map<Outline, Event> messages) {
        if (!copy.equals(answer.outline()) && confirm()) {
            push.send(messages.computeIfAbsent(copy, answer::changesSince));
        }
        copy = answer.outline();
    }

    /** Ends it, and returns false, if there is an objection. */
    boolean confirm() {
        Optional<HttpError> found = objection.get();
        found.ifPresent(push::fail);
        return found.isEmpty();
    }

    void fail(HttpError error) {
        push.fail(error);
    }
}
