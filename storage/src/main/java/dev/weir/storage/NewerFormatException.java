package dev.weir.storage;

import dev.weir.atproto.concurrent.Fatal;
import dev.weir.atproto.syntax.Quoting;

/** Something stored is of a format that only a later Weir reads. */
public final class NewerFormatException extends StorageException implements Fatal {
    /** The subject starts the sentence: "The topic weir.repos". */
    public NewerFormatException(String subject, Object found, Object known) {
        super(subject + " was written by a newer Weir: it has format " + Quoting.oneLine(found.toString(), 40)
                + ", and this Weir reads format " + known + ". It was left as it is. Run that Weir, or a later one.");
    }
}
