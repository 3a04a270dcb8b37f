package dev.weir.lexicons.generate;

import static java.util.stream.Collectors.joining;
import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.PUBLIC;
import static javax.lang.model.element.Modifier.SEALED;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.JavaFile;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeSpec;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.schema.Schema;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import javax.lang.model.SourceVersion;

/** Records and sealed interfaces that compile with Java 17 and nothing else. */
public final class JavaGenerator {
    private final Api api;
    private final String javaPackage;
    private final JavaModel model;
    private final Map<String, String> files = new TreeMap<>();

    private JavaGenerator(Api api, String javaPackage) {
        this.api = api;
        this.javaPackage = javaPackage;
        model = new JavaModel(api, javaPackage);
    }

    /** The text of each file, by its path from the root of the sources. */
    public static Map<String, String> generate(Api api, String javaPackage) {
        return new JavaGenerator(api, checkPackage(javaPackage)).write();
    }

    /** The namespace, as far as Java allows it as a package. */
    public static String defaultPackage(Api api) {
        return api.namespace().isEmpty()
                ? "lexicons"
                : Arrays.stream(api.namespace().toLowerCase(Locale.ROOT).split("\\.", -1))
                        .map(part -> part.replace('-', '_').replaceFirst("^\\d", "_$0"))
                        .map(part -> SourceVersion.isKeyword(part) ? part + '_' : part)
                        .collect(joining("."))
                        .replaceFirst("^java\\.", "java_.");
    }

    /** Returns the name, or throws an {@link IllegalArgumentException} if no class can be in such a package. */
    public static String checkPackage(String name) {
        if (!SourceVersion.isName(name) || !name.matches("[\\w.]+") || name.matches("java(\\..*)?")) {
            throw new IllegalArgumentException(Quoting.quote(name) + " is not a Java package such as com.example.api");
        }
        return name;
    }

    private Map<String, String> write() {
        JavaModel.SUPPORT.forEach(name -> add(
                name,
                "// " + Templates.NOTICE + "\npackage " + javaPackage + ";\n\n" + Templates.read(name + ".java.txt")));
        model.structs.forEach(struct -> add(JavaRecord.of(model, struct)));
        model.unions.forEach(union -> add(sealedInterface(union)));
        TypeSpec tokens = tokens();
        if (!tokens.fieldSpecs().isEmpty()) {
            add(tokens);
        }
        return files;
    }

    private void add(TypeSpec type) {
        add(
                type.name(),
                JavaFile.builder(javaPackage, type)
                        .addFileComment(Templates.NOTICE)
                        .skipJavaLangImports(true)
                        .indent("    ")
                        .build()
                        .toString());
    }

    private void add(String name, String source) {
        files.put(javaPackage.replace('.', '/') + '/' + name + ".java", JavaText.ascii(source));
    }

    /** Even a closed union has {@code Unknown}, so that a program outlives a change to the service that it calls. */
    private TypeSpec sealedInterface(JavaModel.Union union) {
        ClassName json = model.className("LexJson");
        ClassName unknown = union.name().nestedClass("Unknown");
        MethodSpec.Builder fromJson = JavaRecord.fromJson(union.name())
                .addStatement(
                        "String type = new $T(json).required($S, $T::string)",
                        json.nestedClass("Reader"),
                        "$type",
                        json)
                .addCode("return switch (type) {\n$>");
        union.members()
                .forEach((type, member) ->
                        fromJson.addCode("case $L -> $T.fromJson(json);\n", JavaText.literal(type), member));
        fromJson.addCode("default -> new $T(type, $T.map(json));\n$<};\n", unknown, json);
        TypeSpec.Builder sealed = TypeSpec.interfaceBuilder(union.name());
        String about = JavaText.javadoc(union.source().notes());
        if (!about.isEmpty()) {
            sealed.addJavadoc("$L\n", about);
        }
        return sealed.addModifiers(PUBLIC, SEALED)
                .addSuperinterface(model.className("LexTyped"))
                .addPermittedSubclasses(union.members().values())
                .addPermittedSubclass(unknown)
                .addMethod(fromJson.build())
                .addType(TypeSpec.recordBuilder(unknown)
                        .addJavadoc("A member that has no record here, with all of its fields.\n")
                        .addModifiers(PUBLIC, STATIC)
                        .addSuperinterface(union.name())
                        .recordConstructor(MethodSpec.constructorBuilder()
                                .addParameter(String.class, "typeId")
                                .addParameter(JavaModel.MAP, "fields")
                                .build())
                        .addMethod(JavaRecord.overriding("toJson", JavaModel.MAP)
                                .addStatement("return fields")
                                .build())
                        .build())
                .build();
    }

    private TypeSpec tokens() {
        Identifiers names = new Identifiers(List.of());
        TypeSpec.Builder tokens = TypeSpec.classBuilder("Tokens")
                .addJavadoc("The tokens of the lexicons: names that stand for themselves.\n")
                .addModifiers(PUBLIC, FINAL)
                .addMethod(MethodSpec.constructorBuilder().addModifiers(PRIVATE).build());
        api.definitions().forEach((id, definition) -> {
            if (definition.schema() instanceof Schema.TokenType) {
                FieldSpec.Builder token =
                        JavaRecord.constant(names.claim(Identifiers.constant(id.toString())), id.toString());
                if (!definition.notes().isEmpty()) {
                    token.addJavadoc("$L\n", JavaText.javadoc(definition.notes()));
                }
                tokens.addField(token.build());
            }
        });
        return tokens.build();
    }
}
