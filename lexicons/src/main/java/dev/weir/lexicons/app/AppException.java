package dev.weir.lexicons.app;

import static java.util.stream.Collectors.joining;

import java.util.List;

/** An app cannot be used. It carries every problem that was found, not just the first. */
public final class AppException extends RuntimeException {
    private final List<Problem> problems;

    public AppException(List<Problem> problems) {
        super(problems.stream().map(Problem::toString).collect(joining("\n")));
        this.problems = List.copyOf(problems);
    }

    public AppException(Problem problem) {
        this(List.of(problem));
    }

    public List<Problem> problems() {
        return problems;
    }
}
