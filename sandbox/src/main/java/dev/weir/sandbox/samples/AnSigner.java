package dev.weir.sandbox.samples;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.data.BlobRef;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Sha256;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.lexicons.anproto.AnHash;
import dev.weir.lexicons.anproto.AnRecords;
import java.time.Instant;
import java.util.Base64;
import java.util.Locale;
import org.bouncycastle.math.ec.rfc8032.Ed25519;

/** Signs ANProto messages with a key that follows from a name, and so is no secret. */
public record AnSigner(String name) {
    /** The message that signs this content at this time. */
    public String sign(AnHash content, Instant time) {
        byte[] secret = Sha256.of(name.getBytes(UTF_8));
        byte[] key = new byte[Ed25519.PUBLIC_KEY_SIZE];
        Ed25519.generatePublicKey(secret, 0, key, 0);
        byte[] payload = String.format(Locale.ROOT, "%013d%s", time.toEpochMilli(), content)
                .getBytes(UTF_8);
        byte[] signed = new byte[Ed25519.SIGNATURE_SIZE + payload.length];
        Ed25519.sign(secret, 0, payload, 0, payload.length, signed, 0);
        System.arraycopy(payload, 0, signed, Ed25519.SIGNATURE_SIZE, payload.length);
        return Base64.getEncoder().encodeToString(key) + Base64.getEncoder().encodeToString(signed);
    }

    /** The sample with a true message, under that message's key. It signs the sample's blob, or else its JSON. */
    public Sample sign(Sample sample, Instant time) {
        MapValue record = sample.record();
        BlobRef blob = BlobRef.of(record.get(AnRecords.CONTENT));
        AnHash content = blob == null ? AnHash.of(DataJson.toText(record)) : AnHash.of(blob);
        String message = sign(content, time);
        AnHash id = AnHash.of(message);
        return new Sample(
                new RepoPath(sample.path().collection(), id.asKey()),
                record.toBuilder()
                        .put(AnRecords.MESSAGE, message)
                        .putText(AnRecords.ID, id)
                        .putText(AnRecords.CONTENT_HASH, blob == null ? null : content)
                        .build());
    }
}
