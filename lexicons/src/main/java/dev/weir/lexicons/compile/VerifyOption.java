package dev.weir.lexicons.compile;

import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.anproto.AnRecords;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.schema.Schema;
import dev.weir.lexicons.yaml.Yaml;
import dev.weir.lexicons.yaml.YamlMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Reads a table's {@code verify}. A table in which no record could pass is an error. */
final class VerifyOption {
    private VerifyOption() {}

    /** Whether the table's records must be ANProto messages. */
    static boolean read(YamlMap table, LexiconSet lexicons, Schema.RecordType type) {
        Yaml written = table.find("verify").orElse(null);
        if (written == null) {
            return false;
        } else if (!written.name().equalsIgnoreCase(AnRecords.RULE)) {
            throw written.error("Weir cannot verify " + Quoting.quote(written.name()) + ". Write verify: "
                    + AnRecords.RULE + ", or leave it out.");
        } else if (table.find("stubs")
                .filter(stubs -> stubs.isMap() || stubs.bool())
                .isPresent()) {
            throw written.error("a stub holds no message to verify, so a table cannot have both stubs and verify");
        }
        Map<String, Schema> properties = type.record().properties();
        List<String> needs = new ArrayList<>();
        for (String name : List.of(AnRecords.MESSAGE, AnRecords.ID, AnRecords.CONTENT_HASH)) {
            Schema declared = properties.get(name);
            if (declared == null
                    ? !name.equals(AnRecords.CONTENT_HASH)
                    : !(lexicons.follow(declared) instanceof Schema.StringType string && string.format() == null)) {
                needs.add(name + " as a string with no format");
            }
        }
        Schema content = properties.get(AnRecords.CONTENT);
        if (content != null && !(lexicons.follow(content) instanceof Schema.BlobType)) {
            needs.add(AnRecords.CONTENT + " as a blob");
        }
        if (!type.key().equals("any")) {
            needs.add("the key \"any\", since a message is stored under its hash");
        }
        if (!needs.isEmpty()) {
            throw written.error("to hold ANProto messages, the lexicon " + type.collection() + " needs "
                    + String.join("; ", needs));
        }
        return true;
    }
}
