package dev.weir.lexicons.compile;

import dev.weir.atproto.data.Sha256;
import dev.weir.lexicons.plan.Extras;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.tables.Layout;
import dev.weir.lexicons.tables.Table;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Names all that decides what is stored for an app: the tables' layout, and every lexicon that validation can reach. */
final class Fingerprint {
    private Fingerprint() {}

    static String of(Collection<Table> tables, Extras extras, @Nullable Table profile, LexiconSet lexicons) {
        List<Object> parts = new ArrayList<>(List.of(Layout.VERSION, extras));
        if (extras.hasNames() && profile != null) {
            parts.add(profile.name());
        }
        for (Table table :
                tables.stream().sorted(Comparator.comparing(Table::name)).toList()) {
            parts.addAll(List.of(
                    table.name(),
                    table.sqlName(),
                    table.collection(),
                    table.relaxed(),
                    table.verifies(),
                    table.time(),
                    table.keep(),
                    table.columns(),
                    table.keys(),
                    table.searches(),
                    table.elements(),
                    table.memberships(),
                    table.feeds(),
                    table.indexes()));
            lexicons.reachableFrom(table.collection())
                    .forEach(lexicon -> parts.add(lexicon.id() + "=" + lexicon.structure()));
        }
        return Sha256.hex(parts.toString());
    }
}
