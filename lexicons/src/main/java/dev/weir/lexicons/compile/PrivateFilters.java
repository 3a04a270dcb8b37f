package dev.weir.lexicons.compile;

import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.keys.KeyType;
import dev.weir.lexicons.keys.RecordPath;
import dev.weir.lexicons.keys.Stub;
import dev.weir.lexicons.queries.Filter;
import dev.weir.lexicons.queries.Operand;
import dev.weir.lexicons.queries.ParameterType;
import dev.weir.lexicons.yaml.Yaml;

/** Compiles the conditions on what a stub stands for. All of them hold only where it opens for the viewer. */
record PrivateFilters(Variables variables) {
    static final String READER = "_reader";
    static final String BOUNDARY = "_boundary";

    /** What a name means in a view of stubs, given what it would mean in any other. */
    static Meaning meaningOf(AppDraft app, StubOptions stubs, Meaning usual, Yaml where) {
        Key key = usual instanceof Meaning.Through through
                ? through.link().key()
                : usual.asKey().orElse(null);
        RecordPath path =
                key instanceof Key.Link link ? link.path() : key instanceof Key.Property own ? own.path() : null;
        if (path == null) {
            return usual;
        } else if (!stubs.links().contains(path)) {
            if (!Stub.hasProperty(path.steps().get(0).field())) {
                app.warn(
                        where,
                        "no stub has " + path
                                + ", and private content is in no index, so this sees only records that are public in full");
            }
            return usual;
        } else if (usual instanceof Meaning.Through || (key instanceof Key.Link link && link.sameAuthor())) {
            throw where.error(path
                    + " is a private link, so only its address can be tested, without a further step or sameAuthor");
        }
        return new Meaning.OfPrivate(path);
    }

    /** The test without its negation. */
    Filter compile(Meaning.OfPrivate meaning, String test, Yaml path, Yaml value) {
        if (!variables.isQuery()) {
            throw path.error(path.name() + " is private, so only a query can test it, and no field");
        } else if (!test.equals("equals") && !test.equals("not")) {
            throw path.error(path.name() + " is kept as a keyed hash, so it can only be equal to a value, or not");
        } else if (meaning.link() != null) {
            return new Filter.Private(meaning.link(), variables.operand(KeyType.AT_URI, value));
        }
        boolean isReader = path.name().endsWith(READER);
        Operand operand =
                isReader ? variables.operand(KeyType.DID, value) : variables.text(ParameterType.BOUNDARY, value);
        if (isReader && !(operand instanceof Operand.Viewer)) {
            throw value.error("_reader can only be $viewer: nobody may ask what another account can read");
        }
        return new Filter.Private(null, operand);
    }
}
