package dev.weir.lexicons.scaffold;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.schema.Schema;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Picks the record types that a folder has only borrowed from a larger network, whose accounts are not the app's. */
final class Companions {
    private Companions() {}

    /**
     * Those of a family that has profiles of its own, if these are all that is here of it, or if it is only a dependency
     * of another family. The namespace's family is never one, and at least one table is left that is none.
     */
    static Set<Nsid> among(List<Nsid> collections, LexiconSet lexicons, String namespace) {
        Map<String, List<Nsid>> families = collections.stream().collect(groupingBy(id -> Naming.family(id.value())));
        Map<String, Set<String>> uses = new HashMap<>();
        families.forEach((family, members) -> uses.put(
                family,
                members.stream()
                        .flatMap(id -> lexicons.reachableFrom(id).stream())
                        .map(lexicon -> Naming.family(lexicon.id().value()))
                        .collect(toSet())));
        Set<Nsid> companions = new HashSet<>();
        families.forEach((family, members) -> {
            Set<String> used = uses.getOrDefault(family, Set.of());
            boolean isDependency = uses.entrySet().stream()
                    .anyMatch(other -> other.getValue().contains(family) && !used.contains(other.getKey()));
            long profiles = members.stream()
                    .filter(id -> isProfile(lexicons.record(id).orElseThrow()))
                    .count();
            if (!family.equals(Naming.family(namespace))
                    && profiles > 0
                    && (isDependency || profiles == members.size())) {
                companions.addAll(members);
            }
        });
        return companions.size() == collections.size() ? Set.of() : companions;
    }

    /** Whether it can give an author's name. */
    static boolean isProfile(Schema.RecordType type) {
        return type.key().equals("literal:self")
                && type.record().properties().get("displayName") instanceof Schema.StringType;
    }
}
