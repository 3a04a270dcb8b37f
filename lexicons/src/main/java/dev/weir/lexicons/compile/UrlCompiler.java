package dev.weir.lexicons.compile;

import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.keys.SqlType;
import dev.weir.lexicons.queries.WebAddress;
import dev.weir.lexicons.yaml.Errors;
import dev.weir.lexicons.yaml.Yaml;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Compiles one form of a view's {@code url}, such as {@code "{publication.url}{path}"}. */
final class UrlCompiler {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{([^{}]*)}");

    private UrlCompiler() {}

    static WebAddress compile(ViewDraft view, Yaml template) {
        view.requireTable(template, "a url");
        if (template.isMap()) {
            throw template.error("YAML reads { as the start of a map. Put the url in quotes.");
        }
        List<String> texts = List.of(PLACEHOLDER.split(template.name(), -1));
        List<String> paths = PLACEHOLDER
                .matcher(template.name())
                .results()
                .map(found -> found.group(1).strip())
                .toList();
        if (paths.isEmpty()
                || texts.stream().anyMatch(text -> text.contains("{") || text.contains("}"))
                || !texts.get(0).matches("(?is)|https?://.*")) {
            throw template.error("a url starts with https:// or with a {PATH}, and has at least one {PATH}");
        }
        if (view.resolve(template, paths.get(0)) instanceof Meaning.Through through
                && !through.link().key().isMany()
                && through.target().table != null) {
            Key base = text(through.meaning().asKey(), template, paths.get(0));
            return new WebAddress(
                    new WebAddress.Base(through.link(), template(List.of(texts.get(0), ""), List.of(base), false)),
                    template(
                            texts.subList(1, texts.size()), own(view, template, paths.subList(1, paths.size())), true));
        }
        return new WebAddress(null, template(texts, own(view, template, paths), false));
    }

    private static List<Key> own(ViewDraft view, Yaml template, List<String> paths) {
        return Errors.each(
                paths,
                path -> text(
                        Optional.of(view.recordKey(template, path, "past its first {PATH}, a url")), template, path));
    }

    private static Key text(Optional<Key> key, Yaml template, String path) {
        return key.filter(found -> found.type().sqlType() == SqlType.TEXT && !found.isMany())
                .orElseThrow(() -> template.error(path + " is not a single string, so it cannot be part of a url"));
    }

    private static Key template(List<String> texts, List<Key> keys, boolean isPath) {
        return new Key.Template(SqlNames.withHash("_url", List.of(texts, keys, isPath)), texts, keys, isPath);
    }
}
