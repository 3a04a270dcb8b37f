package dev.weir.lexicons.compile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Violation;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.lexicons.app.AppException;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.queries.ParameterType;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerifyOptionTest {
    private static final AppFiles EXAMPLE = AppFiles.read(Path.of(System.getProperty("weir.root"), "examples/anproto"));

    private static AppPlan exampleWith(String old, String replacement) {
        Map<String, String> files = new HashMap<>(EXAMPLE.files());
        files.replaceAll((path, text) -> text.replace(old, replacement));
        return AppCompiler.compile(new AppFiles(EXAMPLE.name(), files));
    }

    @Test
    void theOptionRebuildsTheTablesAndReadsParametersAsHashes() {
        AppPlan with = AppCompiler.compile(EXAMPLE);
        AppPlan without = exampleWith(", verify: anproto", "");

        assertThat(with.warnings()).isEmpty();
        assertThat(with.fingerprint()).isNotEqualTo(without.fingerprint());
        assertThat(with.queries().get("getCopies").parameters()).containsEntry("hash", ParameterType.HASH);
        assertThat(without.queries().get("getCopies").parameters()).containsEntry("hash", ParameterType.TEXT);
    }

    @Test
    void relaxingTheLexiconLetsNoForgeryIn() {
        AppPlan plan = exampleWith("verify: anproto", "verify: ANProto, relax: [required, type, maxLength]");
        MapValue empty =
                MapValue.builder().put("$type", "com.anproto.message.v1").build();

        assertThat(plan.tables().get(0).check(plan.lexicons(), new RecordKey("a"), empty))
                .extracting(Violation::constraint)
                .isEqualTo("anproto");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            verify: anproto | verify: pgp                  | Write verify: anproto, or leave it out
            verify: anproto | verify: anproto, stubs: true | cannot have both stubs and verify
            "key": "any"    | "key": "tid"                 | needs the key "any"
            "anmsg": {      | "message": {                 | needs anmsg as a string
            "type": "blob"  | "type": "bytes"              | needs anblob as a blob
            """)
    void aTableInWhichNoRecordCouldPassIsAnError(String old, String replacement, String error) {
        assertThatThrownBy(() -> exampleWith(old, replacement))
                .isInstanceOf(AppException.class)
                .hasMessageContaining(error);
    }
}
