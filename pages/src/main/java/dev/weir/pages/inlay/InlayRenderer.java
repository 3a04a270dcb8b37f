package dev.weir.pages.inlay;

import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.pages.definitions.LexiconOwners;
import dev.weir.pages.inlay.Failure.Reason;
import dev.weir.pages.render.Renderer;
import dev.weir.pages.render.Rendering;
import dev.weir.pages.render.Shown;
import dev.weir.pages.render.Size;
import dev.weir.pages.render.Visit;
import dev.weir.pages.shell.Templates;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/** Draws a record with the first Inlay component of a trusted account that views it, and works. */
public final class InlayRenderer implements Renderer {
    private static final int MAX_TRIED = 3;

    private final Candidates candidates;
    private final Services services;
    private final LexiconOwners owners;
    private final Map<Reason, Counter> failures = new EnumMap<>(Reason.class);

    /** Suggests components for a record, the best first. */
    @FunctionalInterface
    public interface Candidates {
        List<AtUri> of(RecordUri record, Visit visit);
    }

    public InlayRenderer(Candidates candidates, Services services, LexiconOwners owners, MeterRegistry registry) {
        this.candidates = candidates;
        this.services = services;
        this.owners = owners;
        for (Reason reason : Reason.values()) {
            failures.put(
                    reason,
                    Counter.builder("weir.inlay.failures")
                            .description("Inlay components that could not be drawn")
                            .tag("reason", reason.name().toLowerCase(Locale.ROOT))
                            .register(registry));
        }
    }

    @Override
    public String name() {
        return "inlay";
    }

    @Override
    public List<String> styles() {
        return List.of("components.css");
    }

    @Override
    public Rendering render(Shown record, Size size, Visit visit) {
        Quota quota = new Quota(visit);
        Expander expander = new Expander(record, visit, quota, services, owners);
        Rendering outcome = Rendering.NONE;
        for (AtUri candidate :
                candidates.of(record.uri(), visit).stream().limit(MAX_TRIED).toList()) {
            Shown source = visit.record(candidate).orElse(null);
            String prop = source == null
                    ? null
                    : new Component(source.value()).viewProp().orElse(null);
            if (source == null || prop == null) {
                if (outcome.equals(Rendering.NONE)) {
                    outcome = new Rendering.Passed(
                            "An Inlay component is listed for this kind of record, but cannot be had.");
                }
                continue;
            }
            Nsid type = new Nsid(source.uri().rkey().value());
            String name = "Inlay component " + type + " of " + source.author().address();
            Node.Fields props = new Node.Fields(
                    Map.of(prop, new Node.Data(new Value.Text(record.uri().toString()))));
            try {
                List<Piece> pieces =
                        new Drawing(record, size, visit, quota, expander).draw(expander.expand(type, source, props, 1));
                if (pieces.isEmpty()) {
                    throw new Failure(Reason.MISSING, "it shows nothing of this record");
                }
                return new Rendering.Drawn(
                        Templates.fill("components/inlay", visit.links(), pieces), "the " + name, source.uri());
            } catch (Failure failure) {
                Objects.requireNonNull(failures.get(failure.reason())).increment();
                if (outcome.equals(Rendering.NONE)) {
                    outcome = new Rendering.Passed("The " + name + " failed: " + failure.getMessage() + ".");
                }
            }
        }
        return outcome;
    }
}
