package dev.weir.lexicons.compile;

import dev.weir.lexicons.app.AppException;
import dev.weir.lexicons.app.Problem;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Lets the compiler carry on after an error, so that one run reports them all. */
final class Errors {
    private final Set<Problem> problems = new LinkedHashSet<>();

    /** Gives up on something that depends on a part whose own error has been reported already. */
    static AppException alreadyReported() {
        return new AppException(List.of());
    }

    void attempt(Runnable step) {
        try {
            step.run();
        } catch (AppException e) {
            problems.addAll(e.problems());
        }
    }

    /** Throws if there are any. The warnings about lexicons often explain them, so those are listed after. */
    void throwIfAny(List<Problem> warnings) {
        if (!problems.isEmpty()) {
            throw new AppException(Stream.concat(
                            problems.stream().sorted(Comparator.comparingInt(Problem::line)),
                            warnings.stream()
                                    .filter(warning -> warning.message().startsWith("skipped")))
                    .toList());
        }
    }
}
