package dev.weir.lexicons.yaml;

import dev.weir.lexicons.app.AppException;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Problem;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Lets the compiler carry on after an error, so that one run reports them all. */
public final class Errors {
    private final Set<Problem> problems = new LinkedHashSet<>();
    private boolean hasFailed;

    /** Gives up on something that depends on a part whose own error has been reported already. */
    public static AppException alreadyReported() {
        return new AppException(List.of());
    }

    public void attempt(Runnable step) {
        try {
            step.run();
        } catch (AppException e) {
            hasFailed = true;
            problems.addAll(e.problems());
        }
    }

    /** Returns {@code otherwise} if the step fails. */
    public <T> T attempt(Supplier<T> step, T otherwise) {
        try {
            return step.get();
        } catch (AppException e) {
            hasFailed = true;
            problems.addAll(e.problems());
            return otherwise;
        }
    }

    /** Compiles every item, and then throws with the errors of them all. */
    public static <T, R> List<R> each(Collection<T> items, Function<T, R> compile) {
        List<R> results = new ArrayList<>();
        Errors errors = new Errors();
        items.forEach(item -> errors.attempt(() -> results.add(compile.apply(item))));
        if (results.size() < items.size()) {
            throw new AppException(List.copyOf(errors.problems));
        }
        return List.copyOf(results);
    }

    /** If the step fails, the {@code next} one, which it would have kept from running, adds its errors. */
    public static <T> T withOthers(Supplier<T> step, Supplier<?> next) {
        try {
            return step.get();
        } catch (AppException e) {
            Errors errors = new Errors();
            errors.problems.addAll(e.problems());
            errors.<Object>attempt(next::get, "");
            throw new AppException(List.copyOf(errors.problems));
        }
    }

    /** Throws if there are any. The warnings about lexicons often explain them, so those are listed after. */
    public void throwIfAny(List<Problem> warnings) {
        if (hasFailed && problems.isEmpty()) {
            problems.add(new Problem(AppFiles.APP_FILE, 0, "a url and a field depend on each other"));
        }
        if (hasFailed) {
            throw new AppException(Stream.concat(
                            problems.stream().sorted(Comparator.comparingInt(Problem::line)),
                            warnings.stream()
                                    .filter(warning -> warning.message().startsWith("skipped")
                                            || warning.message().startsWith("defs.main: ")))
                    .toList());
        }
    }
}
