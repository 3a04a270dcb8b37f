package dev.weir.lexicons.schema;

import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.StringFormats;
import dev.weir.atproto.syntax.Tid;
import java.net.URI;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The formats that a lexicon may ask of a string. */
public enum StringFormat {
    AT_IDENTIFIER,
    AT_URI,
    CID,
    DATETIME,
    DID,
    HANDLE,
    LANGUAGE,
    NSID,
    RECORD_KEY,
    TID,
    URI;

    static Optional<StringFormat> named(String name) {
        return Arrays.stream(values())
                .filter(format -> format.toString().equals(name))
                .findFirst();
    }

    boolean accepts(String text) {
        return switch (this) {
            case AT_IDENTIFIER -> AtIdentifier.isValid(text);
            case AT_URI -> AtUri.isValid(text);
            case CID -> StringFormats.isCid(text);
            case DATETIME -> Datetimes.isValid(text);
            case DID -> Did.isValid(text);
            case HANDLE -> Handle.isValid(text);
            case LANGUAGE -> StringFormats.isLanguage(text);
            case NSID -> Nsid.isValid(text);
            case RECORD_KEY -> RecordKey.isValid(text);
            case TID -> Tid.isValid(text);
            case URI -> StringFormats.isUri(text);
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
