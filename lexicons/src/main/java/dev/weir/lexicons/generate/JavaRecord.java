package dev.weir.lexicons.generate;

import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PUBLIC;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.weir.lexicons.schema.Schema;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import javax.lang.model.SourceVersion;

/** Writes one object of a lexicon as a record that converts itself from and to JSON. */
final class JavaRecord {
    private static final List<String> METHODS = List.of(
            "clone",
            "equals",
            "finalize",
            "getClass",
            "hashCode",
            "notify",
            "notifyAll",
            "toString",
            "wait",
            "fromJson",
            "toJson",
            "typeId");

    private final JavaModel model;
    private final JavaModel.Struct struct;
    private final ClassName json;
    private final Identifiers fields = new Identifiers(List.of());
    private final Identifiers constants = new Identifiers(List.of("TYPE_ID"));

    private final TypeSpec.Builder record;
    private final MethodSpec.Builder header = MethodSpec.constructorBuilder();
    private final CodeBlock.Builder checks = CodeBlock.builder();
    private final List<CodeBlock> reads = new ArrayList<>();
    private final CodeBlock.Builder writes = CodeBlock.builder();

    private JavaRecord(JavaModel model, JavaModel.Struct struct) {
        this.model = model;
        this.struct = struct;
        json = model.className("LexJson");
        record = TypeSpec.recordBuilder(struct.name()).addModifiers(PUBLIC);
    }

    static TypeSpec of(JavaModel model, JavaModel.Struct struct) {
        return new JavaRecord(model, struct).build();
    }

    private TypeSpec build() {
        String about = JavaText.javadoc(struct.source().notes());
        if (!about.isEmpty()) {
            record.addJavadoc("$L\n", about).addJavadoc(struct.components().isEmpty() ? "" : "\n");
        }
        addIdentity();
        struct.components().forEach(this::add);
        if (!checks.isEmpty()) {
            record.addMethod(MethodSpec.compactConstructorBuilder()
                    .addModifiers(PUBLIC)
                    .addCode(checks.build())
                    .build());
        }
        return record.recordConstructor(header.build())
                .addMethod(fromJson(struct.name())
                        .addCode("$1T in = new $1T(json);\n", json.nestedClass("Reader"))
                        .addCode("return new $T($>$>$L);$<$<\n", struct.name(), CodeBlock.join(reads, ","))
                        .build())
                .addMethod(overriding("toJson", JavaModel.MAP)
                        .addCode("return new $T()$>$>$L\n.done();$<$<\n", json.nestedClass("Writer"), writes.build())
                        .build())
                .build();
    }

    private void addIdentity() {
        if (struct.id() == null) {
            record.addSuperinterface(model.className("LexObject"));
            return;
        }
        record.addSuperinterface(model.className("LexTyped"))
                .addField(constant("TYPE_ID", struct.id().toString()).build())
                .addMethod(overriding("typeId", ClassName.get(String.class))
                        .addStatement("return TYPE_ID")
                        .build());
        model.unions.stream()
                .filter(union -> union.members().containsValue(struct.name()))
                .forEach(union -> record.addSuperinterface(union.name()));
        if (struct.source().schema() instanceof Schema.RecordType) {
            writes.add("\n.put($S, TYPE_ID)", "$type");
        }
    }

    private void add(JavaModel.Component component) {
        String key = JavaText.literal(component.property().name());
        String name = fields.claim(fieldName(component.property().name()));
        JavaModel.Type type = component.type();
        boolean isSet = component.isAlwaysSet();
        boolean isPrimitive = isSet && type.name().isBoxedPrimitive();
        header.addParameter(isPrimitive ? type.name().unbox() : type.name(), name);
        if (isSet && !isPrimitive) {
            checks.addStatement("$T.requireNonNull($N, $S)", Objects.class, name, name);
        }
        List<String> notes = new ArrayList<>(component.property().type().notes());
        notes.add(isSet ? "Required." : "May be null.");
        record.addJavadoc("@param $L $L\n", name, JavaText.javadoc(List.of(String.join(" ", notes))));

        reads.add(CodeBlock.of("\nin.$L($L, $L)", isSet ? "required" : "optional", key, type.reader()));
        writes.add("\n.$L($L, this.$N)", type.holdsMembers() ? "putTyped" : "put", key, name);
        if (component.property().isRequired() && !isSet) {
            writes.add(".orNull($L)", key);
        }
        for (String value : type.knownValues()) {
            String wish = Identifiers.constant(name) + '_' + Identifiers.constant(value.replaceFirst("^.*#", ""));
            record.addField(constant(constants.claim(wish), value).build());
        }
    }

    private static String fieldName(String key) {
        String name = key.matches("[a-z][A-Za-z0-9_]*") ? key : Identifiers.camel(key);
        return SourceVersion.isKeyword(name) || METHODS.contains(name) ? name + '_' : name;
    }

    static FieldSpec.Builder constant(String name, String value) {
        return FieldSpec.builder(String.class, name, PUBLIC, STATIC, FINAL).initializer("$L", JavaText.literal(value));
    }

    static MethodSpec.Builder fromJson(ClassName type) {
        return MethodSpec.methodBuilder("fromJson")
                .addJavadoc("Reads parsed JSON, given as maps and lists. Throws an IllegalArgumentException if it"
                        + " does not fit.\n")
                .addModifiers(PUBLIC, STATIC)
                .returns(type)
                .addParameter(Object.class, "json");
    }

    static MethodSpec.Builder overriding(String name, TypeName returned) {
        return MethodSpec.methodBuilder(name)
                .addAnnotation(Override.class)
                .addModifiers(PUBLIC)
                .returns(returned);
    }
}
