package dev.weir.lexicons.published;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.syntax.Nsid;

/** A lexicon could not be had. The message names the step that failed. */
public final class ResolutionException extends Exception {
    /** In their order. */
    enum Step {
        DNS("DNS"),
        DID("DID"),
        PDS("PDS"),
        PROOF("proof"),
        RECORD("record"),
        SCHEMA("schema");

        private final String label;

        Step(String label) {
            this.label = label;
        }
    }

    ResolutionException(Nsid id, Step step, String reason) {
        super("Cannot resolve " + id + " at the " + step.label + " step: " + reason + ".");
    }

    @Override
    public String getMessage() {
        return requireNonNull(super.getMessage());
    }
}
