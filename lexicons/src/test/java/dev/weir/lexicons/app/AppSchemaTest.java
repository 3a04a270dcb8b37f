package dev.weir.lexicons.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

class AppSchemaTest {
    private static final Schema SCHEMA =
            SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7).getSchema(Bundled.appSchema());

    @ParameterizedTest
    @ValueSource(
            strings = {
                "lexicons/apps/music/app.yaml",
                "lexicons/apps/blog/app.yaml",
                "examples/anproto/app.yaml",
                "cli/src/test/resources/everything.yaml"
            })
    void appsThatCompilePass(String file) throws IOException {
        // The validator's own YAML reader does not follow aliases.
        Object app = new Load(LoadSettings.builder().build())
                .loadFromString(Files.readString(Path.of(System.getProperty("weir.root"), file)));
        assertThat(SCHEMA.validate(new ObjectMapper().writeValueAsString(app), InputFormat.JSON))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "tabels: {}",
                "views: {t: {of: t, were: {}}}",
                "views: {t: {of: t, fields: {n: {link: x}}}}",
                "queries: {get_it: {list: t}}",
                "queries: {getIt: {list: t, one: t}}",
                "queries: {getIt: {list: t, where: {a: {lte: 1}}}}"
            })
    void slipsAreCaught(String line) {
        assertThat(SCHEMA.validate("tables: {t: a.b.c}\n", InputFormat.YAML)).isEmpty();
        assertThat(SCHEMA.validate("tables: {t: a.b.c}\n" + line, InputFormat.YAML))
                .isNotEmpty();
    }
}
