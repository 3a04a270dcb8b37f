package dev.weir.lexicons.published;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.SyntaxException;
import dev.weir.lexicons.app.AppException;
import dev.weir.lexicons.app.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;

/** The list of an app's pins. It lies beside {@code app.yaml}, where it is not taken for a lexicon. */
public final class LockFile {
    public static final String NAME = "lexicons.lock.json";

    private static final int VERSION = 1;
    private static final ObjectMapper JSON = new ObjectMapper()
            .enable(
                    DeserializationFeature.FAIL_ON_TRAILING_TOKENS,
                    DeserializationFeature.FAIL_ON_READING_DUP_TREE_KEY);

    private LockFile() {}

    /** Throws an {@link AppException} if the app has one that cannot be read. */
    static Map<Nsid, Pin> read(Path app) {
        Path file = app.resolve(NAME);
        Map<Nsid, Pin> pins = new TreeMap<>();
        if (!Files.exists(file)) {
            return pins;
        }
        try {
            JsonNode lock = JSON.readTree(Files.readAllBytes(file));
            int version = lock.path("version").asInt();
            if (version > VERSION) {
                throw new AppException(new Problem(
                        file.toString(), 0, "it has version " + version + ", which needs a later release of Weir"));
            }
            if (version != VERSION || !lock.path("lexicons").isObject()) {
                throw damaged(file, 0, "it needs a version and lexicons");
            }
            lock.path("lexicons")
                    .forEachEntry((id, pin) -> pins.put(
                            new Nsid(id),
                            new Pin(
                                    RecordUri.parse(pin.path("uri").asText()).did(),
                                    Cid.parse(pin.path("cid").asText()))));
            return pins;
        } catch (JsonProcessingException e) {
            throw damaged(file, e.getLocation() == null ? 0 : e.getLocation().getLineNr(), e.getOriginalMessage());
        } catch (IOException | SyntaxException | DataException e) {
            throw damaged(file, 0, String.valueOf(e.getMessage()));
        }
    }

    private static AppException damaged(Path file, int line, String reason) {
        return new AppException(new Problem(
                file.toString(),
                line,
                "it cannot be read: " + Quoting.oneLine(reason, 200)
                        + ". Restore it, or delete it and pin each lexicon again with weir lexicons add."));
    }

    static String text(Map<Nsid, Pin> pins) {
        ObjectNode lock = JSON.createObjectNode().put("version", VERSION);
        ObjectNode lexicons = lock.putObject("lexicons");
        new TreeMap<>(pins)
                .forEach((id, pin) -> lexicons.putObject(id.value())
                        .put("uri", SchemaRecords.uri(pin.publisher(), id).toString())
                        .put("cid", pin.cid().toString()));
        return JsonText.of(lock);
    }
}
