package dev.weir.stratos.service;

import static java.util.Objects.requireNonNull;

import java.time.Duration;

/** A service did not answer, or not usefully. The message holds nothing of an answer but its status and its error's name. */
public final class ServiceException extends Exception {
    private final Duration waitAsked;

    public ServiceException(String message) {
        this(message, Duration.ZERO);
    }

    ServiceException(String message, Duration waitAsked) {
        super(message, null, false, false);
        this.waitAsked = waitAsked;
    }

    /** How long it wants to be left alone; zero if it did not say. */
    public Duration waitAsked() {
        return waitAsked;
    }

    @Override
    public String getMessage() {
        return requireNonNull(super.getMessage());
    }
}
