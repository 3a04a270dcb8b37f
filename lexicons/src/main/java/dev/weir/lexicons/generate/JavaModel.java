package dev.weir.lexicons.generate;

import com.fasterxml.jackson.databind.JsonNode;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import dev.weir.atproto.data.Value;
import dev.weir.lexicons.schema.Schema;
import dev.weir.lexicons.schema.SchemaId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The Java types that some lexicons need. All are in one package, as the members of a sealed interface must be. Java
 * has no aliases, so a reference to a string or an array is replaced by what it refers to.
 */
final class JavaModel {
    static final List<String> SUPPORT = List.of("LexBlob", "LexBytes", "LexJson", "LexLink", "LexObject", "LexTyped");
    static final TypeName MAP = ParameterizedTypeName.get(Map.class, String.class, Object.class);

    /** What the generated code names, and so no lexicon may. */
    private static final String USED = "ArithmeticException ArrayList Base64 BigDecimal Boolean Class Collections "
            + "Function IllegalArgumentException Integer LinkedHashMap List Long Map Number NumberFormatException "
            + "Object Objects Override Record String Tokens Unknown";

    /** A constructor takes 254 slots at most, and a {@code long} fills two. Larger objects stay maps. */
    private static final int MAX_SLOTS = 254;

    /**
     * A schema in Java.
     *
     * @param reader an expression for a function from JSON to the type
     * @param holdsMembers whether it is a union or a list of them, whose values are written with their {@code $type}
     * @param knownValues strings that deserve a constant
     */
    record Type(TypeName name, CodeBlock reader, boolean holdsMembers, List<String> knownValues) {}

    /** A component of a record. */
    record Component(Described.Property property, Type type) {
        boolean isAlwaysSet() {
            return property.isRequired()
                    && !property.isNullable()
                    && !type.name().equals(ClassName.OBJECT);
        }
    }

    /**
     * A record.
     *
     * @param id null for an object that has no name in its lexicon
     */
    record Struct(ClassName name, @Nullable SchemaId id, Described source, List<Component> components) {}

    /** A sealed interface, with the records that implement it by their {@code $type}. */
    record Union(ClassName name, Described source, Map<String, ClassName> members) {}

    final List<Struct> structs = new ArrayList<>();
    final List<Union> unions = new ArrayList<>();

    private final Api api;
    private final String javaPackage;
    private final TypeNames names;

    /** The objects and unions that are written in place, which get one class however often they are reached. */
    private final IdentityHashMap<JsonNode, ClassName> hoisted = new IdentityHashMap<>();

    private final Set<SchemaId> beingFollowed = new HashSet<>();

    JavaModel(Api api, String javaPackage) {
        this.api = api;
        this.javaPackage = javaPackage;
        names = new TypeNames(
                api,
                Stream.concat(SUPPORT.stream(), Stream.of(USED.split(" ", -1))).toList());
        api.definitions().forEach((id, definition) -> {
            if (isStruct(definition)) {
                addStruct(className(names.of(id)), id, definition);
            } else if (definition.schema() instanceof Schema.MethodType) {
                addMethod(id, definition);
            } else {
                follow(id);
            }
        });
    }

    ClassName className(String simpleName) {
        return ClassName.get(javaPackage, simpleName);
    }

    private void addMethod(SchemaId id, Described method) {
        if (!method.parameters().properties().isEmpty()) {
            typeOf(method.parameters(), names.claim(id, "Params"), true);
        }
        method.input().map(Described.Body::type).ifPresent(type -> typeOf(type, names.claim(id, "Input"), true));
        method.output()
                .map(Described.Body::type)
                .ifPresent(type -> typeOf(type, names.claim(id, method.isSubscription() ? "Message" : "Output"), true));
    }

    private static boolean isStruct(Described type) {
        return type.isObject()
                && type.properties().stream()
                                .mapToInt(property -> property.isRequired() ? 2 : 1)
                                .sum()
                        <= MAX_SLOTS;
    }

    private void addStruct(ClassName name, @Nullable SchemaId id, Described object) {
        List<Component> components = object.properties().stream()
                .map(property -> new Component(
                        property,
                        typeOf(property.type(), name.simpleName() + Identifiers.pascal(property.name()), false)))
                .toList();
        structs.add(new Struct(name, id, object, components));
    }

    /** If the type needs a class of its own, that is called {@code name}, which may have been claimed for it. */
    private Type typeOf(Described type, String name, boolean isClaimed) {
        Schema schema = type.schema();
        if (isStruct(type) || schema instanceof Schema.UnionType) {
            return readsItself(hoist(type, name, isClaimed), !type.isObject());
        } else if (schema instanceof Schema.RefType ref) {
            return follow(ref.target());
        } else if (schema instanceof Schema.ArrayType) {
            Type item = typeOf(type.items(), name + "Item", false);
            return new Type(
                    ParameterizedTypeName.get(ClassName.get(List.class), item.name()),
                    CodeBlock.of("$T.listOf($L)", className("LexJson"), item.reader()),
                    item.holdsMembers(),
                    item.knownValues());
        } else if (schema instanceof Schema.StringType || schema instanceof Schema.TokenType) {
            return new Type(ClassName.get(String.class), reader("string"), false, knownValues(type));
        } else if (schema instanceof Schema.IntegerType) {
            return plain(ClassName.get(Long.class), "integer");
        } else if (schema instanceof Schema.BooleanType) {
            return plain(ClassName.get(Boolean.class), "bool");
        } else if (schema instanceof Schema.BytesType) {
            return readsItself(className("LexBytes"), false);
        } else if (schema instanceof Schema.BlobType) {
            return readsItself(className("LexBlob"), false);
        } else if (schema == Schema.Plain.LINK) {
            return readsItself(className("LexLink"), false);
        }
        return schema == Schema.Plain.UNKNOWN || type.isObject() ? plain(MAP, "map") : plain(ClassName.OBJECT, "any");
    }

    /** An array that holds only itself has no type in Java. */
    private Type follow(SchemaId id) {
        Described target = api.data(id).orElse(null);
        if (target != null && isStruct(target)) {
            return readsItself(className(names.of(id)), false);
        }
        if (target == null || !beingFollowed.add(id)) {
            return plain(ClassName.OBJECT, "any");
        }
        Type type = typeOf(target, names.of(id), true);
        beingFollowed.remove(id);
        return type;
    }

    private ClassName hoist(Described type, String name, boolean isClaimed) {
        ClassName known = hoisted.get(type.source());
        if (known != null) {
            return known;
        }
        ClassName added = className(isClaimed ? name : names.claim(name));
        hoisted.put(type.source(), added);
        if (type.schema() instanceof Schema.UnionType union) {
            Map<String, ClassName> members = new LinkedHashMap<>();
            union.members().forEach((typeId, id) -> {
                if (isStruct(api.get(id))) {
                    members.put(typeId, className(names.of(id)));
                }
            });
            unions.add(new Union(added, type, members));
        } else {
            addStruct(added, null, type);
        }
        return added;
    }

    private static List<String> knownValues(Described type) {
        return Stream.concat(
                        type.allowed().stream().map(value -> ((Value.Text) value).value()),
                        type.schema() instanceof Schema.StringType string ? string.knownValues().stream() : Stream.of())
                .distinct()
                .toList();
    }

    private static Type readsItself(ClassName name, boolean isUnion) {
        return new Type(name, CodeBlock.of("$T::fromJson", name), isUnion, List.of());
    }

    private Type plain(TypeName name, String reader) {
        return new Type(name, reader(reader), false, List.of());
    }

    private CodeBlock reader(String method) {
        return CodeBlock.of("$T::$L", className("LexJson"), method);
    }
}
