package dev.weir.oauth.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.weir.atproto.data.Bytes;
import dev.weir.storage.keys.Keyring;
import dev.weir.storage.keys.SealException;
import dev.weir.storage.keys.Sealer;
import java.io.IOException;

/** Seals records of one type. The names of their components, at every depth, are part of the stored format. */
final class SealedJson<T extends Record> {
    private static final int FORMAT = 1;
    private static final ObjectMapper JSON = new ObjectMapper()
            .setVisibility(PropertyAccessor.IS_GETTER, JsonAutoDetect.Visibility.NONE)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

    private final Class<T> type;
    private final Sealer sealer;

    SealedJson(Class<T> type, Keyring keys, String purpose) {
        this.type = type;
        sealer = new Sealer(keys, purpose);
    }

    byte[] seal(T value, String place) {
        String json = JSON.createObjectNode()
                .put("format", FORMAT)
                .set("value", JSON.valueToTree(value))
                .toString();
        return sealer.seal(Bytes.wrap(json.getBytes(UTF_8)), place).toArray();
    }

    T open(byte[] sealed, String place) {
        try {
            JsonNode json = JSON.readTree(sealer.open(Bytes.wrap(sealed), place).toArray());
            if (json.path("format").intValue() != FORMAT) {
                throw new UnreadableException("it is from a newer Weir");
            }
            return JSON.treeToValue(json.path("value"), type);
        } catch (SealException e) {
            throw new UnreadableException(String.valueOf(e.getMessage()));
        } catch (IOException e) { // whose message may quote a token
            throw new UnreadableException("it has an unknown form");
        }
    }
}
