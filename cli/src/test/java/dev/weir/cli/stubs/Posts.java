package dev.weir.cli.stubs;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Json;
import dev.weir.sandbox.stratos.StandIn;
import java.time.Instant;
import java.util.List;

/** Writes private replies, and reads what views of stubs show. */
final class Posts {
    private Posts() {}

    static RecordUri reply(
            StandIn service, Did author, RecordUri root, RecordUri parent, String text, String... boundaries) {
        MapValue reply = Json.record(
                "{'root':{'uri':'%s','cid':'%s'},'parent':{'uri':'%s','cid':'%s'}}",
                root, service.cidOf(root), parent, service.cidOf(parent));
        // In the same millisecond as its parent, a reply might sort before it.
        Instant later = Instant.now().plusMillis(1);
        return service.create(
                author,
                StandIn.POST,
                service.draft(text, boundaries).toBuilder()
                        .put("reply", reply)
                        .put("createdAt", Datetimes.format(later))
                        .build());
    }

    /** An open view's text, or "locked" for one that has nothing but its stub. */
    static String shown(JsonNode view) {
        if (view.required("access").asText().equals("open")) {
            return view.requiredAt("/record/text").asText();
        }
        assertThat(view.fieldNames())
                .toIterable()
                .containsOnly("$type", "uri", "cid", "author", "record", "indexedAt", "access");
        assertThat(view.get("record").fieldNames()).toIterable().containsOnly("$type", "source", "createdAt");
        return view.get("access").asText();
    }

    static List<String> allShown(JsonNode page) {
        return page.required("items").valueStream().map(Posts::shown).toList();
    }
}
