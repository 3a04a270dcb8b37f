package dev.weir.richtext.read;

import dev.weir.richtext.model.Target;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.owasp.html.HtmlPolicyBuilder;
import org.owasp.html.HtmlSanitizer;
import org.owasp.html.HtmlStreamEventReceiver;
import org.owasp.html.PolicyFactory;

/** A node of HTML that has been through the OWASP sanitizer: an element, or text, which has no name. */
record Element(String name, Map<String, String> attributes, List<Element> children, String text) {
    /** Addresses are let through, since {@link Target} decides what is a link. */
    private static final PolicyFactory POLICY = new HtmlPolicyBuilder()
            .allowElements(Stream.of(
                            HtmlBlocks.BLOCKS,
                            HtmlLine.STYLES.keySet(),
                            Set.of("a", "img", "br", "input", "data", "source"))
                    .flatMap(Set::stream)
                    .toArray(String[]::new))
            .allowAttributes(
                    "href", "src", "alt", "title", "id", "name", "class", "align", "start", "width", "height",
                    "colspan", "rowspan", "type", "checked", "value")
            .globally()
            .allowUrlProtocols("http", "https", "mailto", "at")
            .toFactory();

    /** The root of a tree that is shallow enough to recurse through. */
    static Element parse(String html, Draft draft) {
        Element root = new Element("div", Map.of(), new ArrayList<>(), "");
        try {
            HtmlSanitizer.sanitize(html, POLICY.apply(new TreeBuilder(root, draft)));
        } catch (RuntimeException e) {
            // The budget is spent, or the text has tripped the sanitizer. What came before is sound.
            draft.cut();
        }
        return root;
    }

    String attribute(String key) {
        return attributes.getOrDefault(key, "");
    }

    int number(String key, int fallback) {
        String value = attribute(key).strip();
        return value.matches("\\d{1,9}") ? Integer.parseInt(value) : fallback;
    }

    /** All the text inside it, as written. */
    String content() {
        StringBuilder content = new StringBuilder();
        appendTo(content);
        return content.toString();
    }

    private void appendTo(StringBuilder content) {
        content.append(name.equals("br") ? "\n" : text);
        children.forEach(child -> child.appendTo(content));
    }

    /** The only way to stop the sanitizer. */
    private static final class BudgetSpent extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    private static final class TreeBuilder implements HtmlStreamEventReceiver {
        private static final Set<String> EMPTY = Set.of("img", "br", "hr", "input", "source");

        /** A deeper element gives its children to its parent. The sanitizer's own limit does not hold for lists. */
        private static final int MAX_LEVELS = 4 * Draft.MAX_DEPTH;

        private final Deque<Element> open = new ArrayDeque<>();
        private final Draft draft;

        TreeBuilder(Element root, Draft draft) {
            this.draft = draft;
            open.push(root);
        }

        @Override
        public void openDocument() {}

        @Override
        public void closeDocument() {}

        @Override
        public void openTag(String name, List<String> pairs) {
            if (!draft.admitsElement()) {
                throw new BudgetSpent();
            }
            Map<String, String> attributes = new HashMap<>();
            for (int i = 0; i + 1 < pairs.size(); i += 2) {
                attributes.putIfAbsent(pairs.get(i), pairs.get(i + 1));
            }
            List<Element> siblings = open.element().children();
            boolean isTooDeep = open.size() > MAX_LEVELS;
            Element element = new Element(name, attributes, isTooDeep ? siblings : new ArrayList<>(), "");
            if (!isTooDeep) {
                siblings.add(element);
            } else if (HtmlBlocks.BLOCKS.contains(name)) {
                text(" ");
            }
            if (!EMPTY.contains(name)) {
                open.push(element);
            }
        }

        @Override
        public void closeTag(String name) {
            if (open.size() > 1 && open.element().name().equals(name)) {
                open.pop();
            }
        }

        @Override
        public void text(String text) {
            open.element().children().add(new Element("", Map.of(), List.of(), text));
        }
    }
}
