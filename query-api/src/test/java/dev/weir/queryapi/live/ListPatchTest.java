package dev.weir.queryapi.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ListPatchTest {
    /** An item is a number: its tens say which it is, and its units which version. */
    private static JsonNode patch(List<Integer> before, List<Integer> after) {
        return new ListPatch(outline(before), outline(after))
                .operations("items", new ObjectMapper().valueToTree(after));
    }

    private static List<Outline.Entry> outline(List<Integer> items) {
        return items.stream().map(item -> new Outline.Entry(item / 10, item)).toList();
    }

    private static int index(JsonNode path) {
        return Integer.parseInt(path.asText().substring("/items/".length()));
    }

    @Test
    void turnsAnyListIntoAnyOther() {
        Random random = new Random(1);
        for (int round = 0; round < 3000; round++) {
            List<Integer> copy = new ArrayList<>(
                    random.ints(random.nextInt(12), 0, 100).boxed().toList());
            List<Integer> after =
                    random.ints(random.nextInt(12), 0, 100).boxed().toList();
            for (JsonNode operation : patch(List.copyOf(copy), after)) {
                int at = index(operation.get("path"));
                switch (operation.get("op").asText()) {
                    case "add" -> copy.add(at, operation.get("value").intValue());
                    case "replace" -> copy.set(at, operation.get("value").intValue());
                    case "remove" -> copy.remove(at);
                    default -> copy.add(at, copy.remove(index(operation.get("from"))));
                }
            }
            assertThat(copy).isEqualTo(after);
        }
    }

    @Test
    void anItemThatFallsToTheEndIsOneMove() {
        assertThat(patch(List.of(10, 20, 30, 40), List.of(20, 30, 40, 10)).toString())
                .isEqualTo("[{\"op\":\"move\",\"from\":\"/items/0\",\"path\":\"/items/3\"}]");
    }
}
