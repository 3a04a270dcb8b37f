package dev.weir.atproto.labels;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.weir.atproto.crypto.PrivateKey;
import dev.weir.atproto.crypto.PublicKey;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.StringFormats;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What a labeler says, or takes back. Spec: https://atproto.com/specs/label
 *
 * @param cid the one version of a record that it is about; null for all
 * @param fields those of the lexicon, as they were signed, and the signature
 */
public record Label(
        Did source,
        Subject subject,
        String value,
        @Nullable String cid,
        boolean isNegation,
        Instant created,
        @Nullable Instant expires,
        MapValue fields) {
    /** The values that hide their subject. */
    public static final Set<String> HIDING = Set.of("!takedown", "!suspend");

    /** A total order of what can matter, so that the same label wins whichever comes first. */
    private static final Comparator<Label> PRECEDENCE = Comparator.comparing(Label::created)
            .thenComparing(Label::isNegation)
            .thenComparing(label -> requireNonNullElse(label.expires, Instant.MAX))
            .thenComparing(label -> requireNonNullElse(label.cid, "~"));

    private static final String SIGNATURE = "sig";
    private static final List<String> FIELDS =
            List.of("ver", "src", "uri", "cid", "val", "neg", "cts", "exp", SIGNATURE);
    private static final int MAX_VALUE_BYTES = 128;

    /** Of the labels with one key, only one counts. */
    public record Key(Subject subject, Did source, String value) {}

    /**
     * Reads a label, and does not check its signature.
     *
     * @throws DataException if it breaks its lexicon, or is about neither an account nor a record
     */
    public static Label parse(MapValue sent) {
        MapValue.Builder known = MapValue.builder();
        FIELDS.stream()
                .filter(name -> sent.get(name) != Value.Null.NULL)
                .forEach(name -> known.put(name, sent.get(name)));
        MapValue fields = known.build();
        if (fields.get("ver") != null && fields.integer("ver") != 1) {
            throw new DataException("ver must be 1");
        }
        fields.require(SIGNATURE, Bytes.class);
        return new Label(
                new Did(text(fields, "src", Did::isValid, "a DID")),
                Subject.tryParse(fields.text("uri"))
                        .orElseThrow(() -> new DataException("uri must be a DID, or a record's AT-URI with a DID")),
                text(fields, "val", Label::isValue, "from 1 to " + MAX_VALUE_BYTES + " bytes of plain text"),
                fields.get("cid") == null ? null : text(fields, "cid", StringFormats::isCid, "a CID"),
                fields.get("neg") != null && fields.bool("neg"),
                time(fields, "cts"),
                fields.get("exp") == null ? null : time(fields, "exp"),
                fields);
    }

    public static Label decode(Bytes encoded) {
        return parse(DagCbor.decodeMap(encoded));
    }

    /** Adds the signature to a label that has all its other fields. */
    public static MapValue sign(MapValue unsigned, PrivateKey key) {
        return unsigned.toBuilder()
                .put(SIGNATURE, key.sign(DagCbor.encode(unsigned)))
                .build();
    }

    public static boolean isValue(String text) {
        return !text.isEmpty()
                && text.getBytes(UTF_8).length <= MAX_VALUE_BYTES
                && text.chars().noneMatch(Character::isISOControl);
    }

    private static String text(MapValue fields, String name, Predicate<String> isValid, String expected) {
        if (!isValid.test(fields.text(name))) {
            throw new DataException(name + " must be " + expected);
        }
        return fields.text(name);
    }

    private static Instant time(MapValue fields, String name) {
        return Datetimes.tryParse(fields.text(name)).orElseThrow(() -> new DataException(name + " must be a datetime"));
    }

    public Key key() {
        return new Key(subject, source, value);
    }

    public boolean isSignedBy(PublicKey key) {
        return key.verifies(
                DagCbor.encode(fields.toBuilder().putText(SIGNATURE, null).build()),
                fields.require(SIGNATURE, Bytes.class));
    }

    /** Of two with one key, the later made wins, with or without a CID. At the same instant, a negation does. */
    public boolean replaces(Label other) {
        return PRECEDENCE.compare(this, other) > 0;
    }

    public Bytes encode() {
        return DagCbor.encode(fields);
    }
}
