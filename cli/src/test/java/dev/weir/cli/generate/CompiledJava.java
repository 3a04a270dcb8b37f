package dev.weir.cli.generate;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.cli.harness.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** Generated Java, compiled with no library, in an ASCII locale, and with every warning an error. */
record CompiledJava(URLClassLoader loader) implements AutoCloseable {
    static CompiledJava of(Path sources) throws IOException {
        Path classes = Files.createTempDirectory(sources, "classes");
        String options = "--release 17 -encoding US-ASCII -proc:none -Werror -Xlint:all -Xdoclint:all,-missing";
        try (Stream<Path> files = Files.walk(sources)) {
            String[] words = Stream.of(
                            Stream.of(options.split(" ")),
                            Stream.of("-classpath", classes.toString(), "-d", classes.toString()),
                            files.map(Path::toString).filter(name -> name.endsWith(".java")))
                    .flatMap(part -> part)
                    .toArray(String[]::new);
            ByteArrayOutputStream output = new ByteArrayOutputStream();
            int status = ToolProvider.getSystemJavaCompiler().run(null, output, output, words);
            assertThat(status).as(output.toString()).isZero();
        }
        return new CompiledJava(new URLClassLoader(new URL[] {classes.toUri().toURL()}, null));
    }

    Class<?> type(String name) throws ClassNotFoundException {
        return loader.loadClass(name);
    }

    Object read(String type, JsonNode json) throws ReflectiveOperationException {
        try {
            return type(type)
                    .getMethod("fromJson", Object.class)
                    .invoke(null, Json.MAPPER.convertValue(json, Object.class));
        } catch (InvocationTargetException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        }
    }

    static JsonNode write(Object value) throws ReflectiveOperationException {
        return Json.parse(Json.MAPPER
                .valueToTree(value.getClass().getMethod("toJson").invoke(value))
                .toString());
    }

    @Override
    public void close() throws IOException {
        loader.close();
    }
}
