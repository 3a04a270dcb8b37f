package dev.weir.cli.doctor;

import java.util.Collections;
import java.util.List;
import java.util.Locale;

/**
 * What a check has found.
 *
 * @param remedy empty if there is nothing to mend
 */
record Finding(Verdict verdict, String detail, String remedy) {
    /** From best to worst. */
    enum Verdict {
        /** There was nothing to look at. */
        SKIPPED,
        OK,
        /** Weir runs, but not as well as it could. */
        WARNING,
        FAILED;

        String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static Finding ok(String detail) {
        return new Finding(Verdict.OK, detail, "");
    }

    static Finding skipped(String reason) {
        return new Finding(Verdict.SKIPPED, reason, "");
    }

    static Finding warning(String detail, String remedy) {
        return new Finding(Verdict.WARNING, detail, remedy);
    }

    static Finding failed(String detail, String remedy) {
        return new Finding(Verdict.FAILED, detail, remedy);
    }

    /** All the faults as one, with the worst of their verdicts; or else what holds without any. */
    static Finding allOf(List<Finding> faults, String otherwise) {
        return faults.stream()
                .reduce((one, other) -> new Finding(
                        Collections.max(List.of(one.verdict, other.verdict)),
                        one.detail + "\n" + other.detail,
                        (one.remedy + "\n" + other.remedy).strip()))
                .orElse(ok(otherwise));
    }

    /** A message of a library, with one full stop at its end. */
    static String sentence(String text) {
        return text.matches("(?s).*[.?]") ? text : text + ".";
    }
}
