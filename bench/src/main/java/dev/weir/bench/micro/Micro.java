package dev.weir.bench.micro;

import dev.weir.bench.harness.Corpus;
import java.io.IOException;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** Has JMH run the {@link Steps}. */
public final class Micro {
    private Micro() {}

    public static void run(Corpus corpus) throws IOException {
        try {
            new Runner(new OptionsBuilder()
                            .include(Steps.class.getName())
                            .param("corpus", corpus.folder().toString())
                            .shouldFailOnError(true)
                            .build())
                    .run();
        } catch (RunnerException e) {
            throw new IOException("A step failed: " + e.getMessage(), e);
        }
    }
}
