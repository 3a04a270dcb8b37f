package dev.weir.queryapi.live;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Turns one list into another by a JSON Patch (RFC 6902) with the fewest moves. It knows the old list by its digests alone. */
final class ListPatch {
    private static final int NEW = -1;

    private final List<Outline.Entry> before;
    private final List<Outline.Entry> after;

    /** Where each item of the new list was in the old. A batch get can have an item twice. */
    private final int[] origins;

    ListPatch(List<Outline.Entry> before, List<Outline.Entry> after) {
        this.before = before;
        this.after = after;
        Map<Integer, Deque<Integer>> places = new HashMap<>();
        for (int i = 0; i < before.size(); i++) {
            places.computeIfAbsent(before.get(i).identity(), identity -> new ArrayDeque<>())
                    .add(i);
        }
        origins = after.stream()
                .map(entry -> places.getOrDefault(entry.identity(), new ArrayDeque<>()))
                .mapToInt(left -> left.isEmpty() ? NEW : left.remove())
                .toArray();
    }

    /** Whether both lists have items, and none in common. */
    boolean replacesAll() {
        return !before.isEmpty() && !after.isEmpty() && Arrays.stream(origins).allMatch(origin -> origin == NEW);
    }

    /** The operations on the array of that name, which is to end as {@code items}. */
    ArrayNode operations(String name, JsonNode items) {
        ArrayNode operations = JsonNodeFactory.instance.arrayNode();
        String path = "/" + name + "/";
        List<Integer> destinations = Arrays.stream(origins).boxed().toList();
        List<Integer> copy = new ArrayList<>(); // the client's list, as each item's place in the new one
        for (int origin = 0; origin < before.size(); origin++) {
            if (destinations.contains(origin)) {
                copy.add(destinations.indexOf(origin));
            } else {
                operations.addObject().put("op", "remove").put("path", path + copy.size());
            }
        }
        BitSet staying = longestRunInOrder();
        for (int i = staying.nextClearBit(0); i < after.size(); i = staying.nextClearBit(i + 1)) {
            int from = copy.indexOf(i);
            copy.remove(Integer.valueOf(i));
            int to = copy.indexOf(i - 1) + 1;
            copy.add(to, i);
            if (from < 0) {
                operations.addObject().put("op", "add").put("path", path + to).set("value", items.get(i));
            } else {
                operations
                        .addObject()
                        .put("op", "move")
                        .put("from", path + from)
                        .put("path", path + to);
            }
        }
        for (int i = 0; i < after.size(); i++) {
            if (origins[i] != NEW && !before.get(origins[i]).equals(after.get(i))) {
                operations
                        .addObject()
                        .put("op", "replace")
                        .put("path", path + i)
                        .set("value", items.get(i));
            }
        }
        return operations;
    }

    /** The most items that need not move. */
    private BitSet longestRunInOrder() {
        int[] lengths = new int[origins.length];
        int[] previous = new int[origins.length];
        int last = -1;
        for (int i = 0; i < origins.length; i++) {
            if (origins[i] == NEW) {
                continue;
            }
            lengths[i] = 1;
            previous[i] = -1;
            for (int j = 0; j < i; j++) {
                if (origins[j] < origins[i] && lengths[j] >= lengths[i]) {
                    lengths[i] = lengths[j] + 1;
                    previous[i] = j;
                }
            }
            last = last < 0 || lengths[i] > lengths[last] ? i : last;
        }
        BitSet run = new BitSet();
        for (int i = last; i >= 0; i = previous[i]) {
            run.set(i);
        }
        return run;
    }
}
