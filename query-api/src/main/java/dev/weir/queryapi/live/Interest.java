package dev.weir.queryapi.live;

import dev.weir.queryapi.select.Reads;
import dev.weir.queryapi.sql.Fragment;
import dev.weir.storage.changes.Topics;
import dev.weir.storage.postgres.Sql;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Which topics can alter one answer. It may say yes in vain, and never says no wrongly. */
public final class Interest {
    private final Dependencies dependencies;

    /** Hashes, in order. */
    private final int[] names;

    private Interest(Dependencies dependencies, int[] names) {
        this.dependencies = dependencies;
        this.names = names;
    }

    public boolean concerns(Collection<Long> topics) {
        for (long topic : topics) {
            int source = Topics.sourceOf(topic);
            int name = Topics.nameOf(topic);
            if (dependencies.open.contains(source)
                    || ((source == Topics.ANY || dependencies.pinned.contains(source))
                            && (name == Topics.ANY || Arrays.binarySearch(names, name) >= 0))) {
                return true;
            }
        }
        return false;
    }

    /** Gathers the values of a query's statements as it is run. For one thread at a time. */
    static final class Watcher {
        private final Set<Integer> names = new HashSet<>();

        Reads watch(Reads reads) {
            return new Reads() {
                @Override
                public <T> List<T> list(Fragment statement, Sql.RowReader<T> reader) {
                    statement.values().forEach(bound -> note(bound.value()));
                    return reads.list(statement, reader);
                }
            };
        }

        void note(@Nullable Object value) {
            if (value instanceof String name) {
                names.add(Topics.hash(name));
            } else if (value instanceof String[] many) {
                Arrays.stream(many).forEach(this::note);
            }
        }

        Interest interest(Dependencies dependencies) {
            return new Interest(
                    dependencies, names.stream().mapToInt(name -> name).sorted().toArray());
        }
    }
}
