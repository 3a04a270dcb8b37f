package dev.weir.lexicons.schema;

import dev.weir.atproto.syntax.Nsid;
import java.util.Optional;

/** The name of one definition: {@code NSID#NAME}, or the bare NSID for {@code main}. */
public record SchemaId(Nsid lexicon, String name) {
    static final String MAIN = "main";

    public static SchemaId main(Nsid lexicon) {
        return new SchemaId(lexicon, MAIN);
    }

    /** Reads a reference that is written in the lexicon {@code context}. */
    static Optional<SchemaId> tryParse(String text, Nsid context) {
        int hash = text.indexOf('#');
        String lexicon = hash < 0 ? text : text.substring(0, hash);
        String name = hash < 0 ? MAIN : text.substring(hash + 1);
        if (name.isEmpty() || !(hash == 0 || Nsid.isValid(lexicon))) {
            return Optional.empty();
        }
        return Optional.of(new SchemaId(hash == 0 ? context : new Nsid(lexicon), name));
    }

    /** The form that {@code $type} has in data. */
    @Override
    public String toString() {
        return name.equals(MAIN) ? lexicon.value() : lexicon.value() + '#' + name;
    }
}
