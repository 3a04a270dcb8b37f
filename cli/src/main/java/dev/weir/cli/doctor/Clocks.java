package dev.weir.cli.doctor;

import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.ingest.rules.AccountTracker;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Holds this machine's clock against the {@code Date} that the relay and the PLC directory answer with. */
final class Clocks {
    static final String REMEDY = "Have the clock set by NTP, for instance with: timedatectl set-ntp true.";
    static final Duration NOTICEABLE = Duration.ofSeconds(30);

    private static final GuardedHttpClient.Limits LIMITS =
            new GuardedHttpClient.Limits(64 * 1024, Duration.ofSeconds(5));

    private Clocks() {}

    /** How far our clock is ahead of that of a host. */
    record Lead(String host, Duration time) {
        String describe() {
            return String.format(
                    Locale.ROOT,
                    "This machine is %,d s %s %s.",
                    time.abs().toSeconds(),
                    time.isNegative() ? "behind" : "ahead of",
                    host);
        }
    }

    /** A host that does not answer is left to its own check. */
    static Finding check(GuardedHttpClient http, List<URI> urls) {
        List<CompletableFuture<Optional<Lead>>> asked = urls.stream()
                .map(url -> http.get(url, "application/json", LIMITS)
                        .thenApply(answer -> answer.date()
                                .map(date -> new Lead(url.getAuthority(), Duration.between(date, Instant.now()))))
                        .exceptionally(failure -> Optional.empty()))
                .toList();
        return judge(asked.stream().flatMap(lead -> lead.join().stream()).toList());
    }

    /** The host that is nearest to us counts: if one agrees, it is the other's clock that is wrong. */
    static Finding judge(List<Lead> leads) {
        Lead nearest = leads.stream()
                .min(Comparator.comparing(lead -> lead.time().abs()))
                .orElse(null);
        if (nearest == null) {
            return Finding.skipped(
                    "Neither a relay nor a PLC directory told its time, so there is none to compare with.");
        } else if (nearest.time().abs().compareTo(AccountTracker.MAX_CLOCK_DRIFT) > 0) {
            return Finding.failed(
                    nearest.describe()
                            + (nearest.time().isNegative()
                                    ? " New commits are refused as coming from the future."
                                    : " Records get a wrong time of indexing, and keep it."),
                    REMEDY);
        }
        return nearest.time().abs().compareTo(NOTICEABLE) > 0
                ? Finding.warning(nearest.describe(), REMEDY)
                : Finding.ok("It agrees with " + nearest.host() + ".");
    }
}
