package dev.weir.pages.inlay;

import dev.weir.atproto.data.BlobRef;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.pages.inlay.Failure.Reason;
import dev.weir.pages.render.Shown;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the names in one component's tree mean.
 *
 * @param depth how many components are around the tree
 * @param props what a template's bindings read; null for a service's answer, which has no bindings
 * @param record the one that the component views. It is fetched only if a binding asks
 * @param slots the elements that a service was not sent, by their ids
 */
record Scope(
        List<Did> imports,
        int depth,
        @Nullable Node props,
        Supplier<Optional<Shown>> record,
        List<Node.Element> slots) {
    private static final int MAX_PATH = 32;

    static Scope ofAnswer(List<Did> imports, int depth, List<Node.Element> slots) {
        return new Scope(imports, depth, null, Optional::empty, slots);
    }

    /** Reads a written tree as far as the elements in it. */
    Node read(Value written, Quota quota) {
        return quota.inside(() -> {
            if (written instanceof Value.Array array) {
                return new Node.Items(
                        array.items().stream().map(item -> read(item, quota)).toList());
            } else if (written instanceof MapValue map && BlobRef.of(map) == null) {
                return Wire.isElement(map) ? element(map) : fields(map, quota);
            }
            return new Node.Data(written);
        });
    }

    Node.Fields fields(MapValue written, Quota quota) {
        Map<String, Node> fields = new LinkedHashMap<>();
        written.fields().forEach((key, value) -> fields.put(key, read(Wire.unescape(value), quota)));
        return new Node.Fields(fields);
    }

    private Node element(MapValue written) {
        String type = written.findText("type").orElse("");
        MapValue given =
                written.find("props", MapValue.class).orElse(MapValue.builder().build());
        if (!Nsid.isValid(type)) {
            throw new Failure(Reason.INVALID, "the type " + Quoting.quote(type) + " is not an NSID");
        }
        return switch (type) {
            case "at.inlay.Binding" -> bind(pathOf(given));
            case "at.inlay.Missing" -> throw Failure.missing(String.join(".", pathOf(given)));
            case Wire.SLOT ->
                given.findText("id")
                        .flatMap(new Node.Items(List.copyOf(slots))::get)
                        .orElseThrow(() -> new Failure(Reason.INVALID, "it names a slot that it was not given"));
            default -> new Node.Element(new Nsid(type), given, this);
        };
    }

    private static List<String> pathOf(MapValue binding) {
        List<Value> steps =
                binding.find("path", Value.Array.class).map(Value.Array::items).orElse(List.of());
        if (steps.isEmpty() || steps.size() > MAX_PATH) {
            throw new Failure(Reason.INVALID, "a binding needs a path of 1 to " + MAX_PATH + " steps");
        }
        return steps.stream()
                .map(step -> step instanceof Value.Text text ? text.value() : DataJson.toText(step))
                .toList();
    }

    private Node bind(List<String> path) {
        if (props == null) {
            throw new Failure(Reason.INVALID, "only a template may have bindings");
        }
        Optional<Node> found = switch (path.get(0)) {
            case "props" -> Optional.of(props);
            case "record" -> record.get().map(shown -> new Node.Data(shown.value()));
            default ->
                throw new Failure(
                        Reason.INVALID,
                        "the binding " + Quoting.quote(String.join(".", path)) + " must start with props or record");
        };
        for (String step : path.subList(1, path.size())) {
            found = found.flatMap(node -> node instanceof Node.Data data && data.value() instanceof Value.Text text
                    ? partOf(text.value(), step)
                    : node.get(step));
        }
        return found.filter(node -> !(node instanceof Node.Data data && data.value() == Value.Null.NULL))
                .orElseThrow(() -> Failure.missing(String.join(".", path)));
    }

    private static Optional<Node> partOf(String text, String step) {
        return AtUri.tryParse(text)
                .<Object>map(uri -> switch (step) {
                    case "$did" -> uri.authority() instanceof Did did ? did : null;
                    case "$collection" -> uri.collection();
                    case "$rkey" -> uri.rkey();
                    default -> null;
                })
                .map(part -> new Node.Data(new Value.Text(part.toString())));
    }
}
