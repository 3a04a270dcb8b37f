package dev.weir.sandbox.stratos;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import java.util.List;

/** An account as the service knows it. One that has left keeps its entry, as its repository stays. */
record Member(Did did, boolean isEnrolled, List<String> boundaries, String since) {
    MapValue encode() {
        return MapValue.builder()
                .putText("did", did)
                .put("enrolled", isEnrolled)
                .put("boundaries", texts(boundaries))
                .put("since", since)
                .build();
    }

    static Member decode(MapValue map) {
        return new Member(
                new Did(map.text("did")),
                map.bool("enrolled"),
                map.require("boundaries", Value.Array.class).items().stream()
                        .map(item -> ((Value.Text) item).value())
                        .toList(),
                map.text("since"));
    }

    static List<Value.Text> texts(List<String> values) {
        return values.stream().map(Value.Text::new).toList();
    }

    /** The form that records have boundaries in. */
    static List<MapValue> domains(List<String> boundaries) {
        return boundaries.stream()
                .map(boundary -> MapValue.builder().put("value", boundary).build())
                .toList();
    }
}
