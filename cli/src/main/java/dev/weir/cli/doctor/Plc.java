package dev.weir.cli.doctor;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.HttpAnswer;
import dev.weir.atproto.http.Urls;
import java.net.URI;
import java.time.Duration;
import java.util.Set;

/** Asks the directory for a DID that nobody has, since it knows of no other. */
final class Plc {
    static final String REMEDY =
            "Check --plc: it is the base URL of a PLC directory. Until that answers, no commit of a new account can be verified.";

    private Plc() {}

    static URI probe(URI directory) {
        return Urls.join(directory, "/did:plc:" + "a".repeat(24));
    }

    static Finding check(GuardedHttpClient http, URI directory, Duration patience) {
        return http.get(
                        probe(directory),
                        "application/did+ld+json, application/json",
                        new GuardedHttpClient.Limits(64 * 1024, patience))
                .thenApply(answer -> judge(directory, answer))
                .exceptionally(failure -> Finding.failed(
                        Finding.sentence("No answer from " + directory + ": " + Supervisor.describe(failure)), REMEDY))
                .join();
    }

    private static Finding judge(URI directory, HttpAnswer answer) {
        if (answer.status() == 429) {
            return Finding.warning(
                    directory + " is limiting this address's requests.",
                    "Wait, or run a mirror of the directory and name it with --plc.");
        } else if (!Set.of(200, 404, 410).contains(answer.status())) {
            return Finding.failed(directory + " answered " + answer.status() + " to a look-up.", REMEDY);
        } else if (answer.status() == 200
                ? !answer.json().has("id")
                : answer.text().strip().startsWith("<")) {
            return Finding.failed(directory + " answers a look-up, but not as a PLC directory does.", REMEDY);
        }
        return Finding.ok(directory + " answers look-ups.");
    }
}
