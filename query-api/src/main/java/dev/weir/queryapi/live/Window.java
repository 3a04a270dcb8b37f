package dev.weir.queryapi.live;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The subscribers who ask one question, and whether their answer may be out of date. One run is under way at most. */
final class Window {
    /** For what changes by the clock, such as {@code within}, or without a word in the journal. */
    private static final long LONGEST_REST = Duration.ofMinutes(1).toNanos();

    private static final long SHORTEST_REST = Duration.ofMillis(50).toNanos();

    /** A slow query rests for this many times as long as it ran, and so leaves the workers to others. */
    private static final int REST_FACTOR = 3;

    private static final int MAX_UNJUDGED = 40;

    final Question question;
    final String app;

    private final Set<Subscriber> subscribers = new HashSet<>();

    /** What has changed during a run. The run's snapshot may lack it, and only its result can say whether it matters. */
    private final List<Set<Long>> unjudged = new ArrayList<>();

    private @Nullable Interest interest;
    private boolean isStale;
    private boolean isClaimed;
    private long startedAt;
    private long endedAt = System.nanoTime() - SHORTEST_REST;
    private long rest;

    Window(Question question, String app) {
        this.question = question;
        this.app = app;
    }

    /** Its copy may be older or newer than a run that is under way, so it waits for the next. */
    synchronized void add(Subscriber subscriber) {
        subscribers.add(subscriber);
        isStale = true;
    }

    /** Returns whether any are left. */
    synchronized boolean remove(Subscriber subscriber) {
        subscribers.remove(subscriber);
        return !subscribers.isEmpty();
    }

    synchronized List<Subscriber> subscribers() {
        return List.copyOf(subscribers);
    }

    synchronized void notice(Set<Long> topics) {
        if (interest != null) {
            isStale = isStale || interest.concerns(topics);
        } else if (unjudged.size() < MAX_UNJUDGED) {
            unjudged.add(topics);
        } else {
            isStale = true;
        }
    }

    /** If it returns true, the caller must see to {@link #begin} and {@link #end}. */
    synchronized boolean claim(long now) {
        if (isClaimed || now - endedAt < (isStale ? rest : LONGEST_REST)) {
            return false;
        }
        isClaimed = true;
        return true;
    }

    /** Call it before taking a snapshot, which then has all that was noticed so far. Returns who is to get the answer. */
    synchronized List<Subscriber> begin() {
        startedAt = System.nanoTime();
        isStale = false;
        interest = null;
        unjudged.clear();
        return subscribers();
    }

    /** The interest is null if the run has failed. */
    synchronized void end(@Nullable Interest found) {
        interest = found;
        isStale = isStale || found == null || unjudged.stream().anyMatch(found::concerns);
        unjudged.clear();
        endedAt = System.nanoTime();
        rest = Math.min(LONGEST_REST, Math.max(SHORTEST_REST, REST_FACTOR * (endedAt - startedAt)));
        isClaimed = false;
    }
}
