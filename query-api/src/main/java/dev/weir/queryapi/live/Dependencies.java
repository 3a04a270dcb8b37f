package dev.weir.queryapi.live;

import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.plan.View;
import dev.weir.lexicons.queries.Embeds;
import dev.weir.lexicons.queries.Field;
import dev.weir.lexicons.queries.Filter;
import dev.weir.lexicons.queries.Grouping;
import dev.weir.lexicons.queries.Operand;
import dev.weir.lexicons.queries.Query;
import dev.weir.lexicons.queries.Rows;
import dev.weir.lexicons.queries.Selection;
import dev.weir.lexicons.queries.Tally;
import dev.weir.lexicons.queries.Term;
import dev.weir.lexicons.queries.WebAddress;
import dev.weir.lexicons.tables.Counter;
import dev.weir.lexicons.tables.NamingKeys;
import dev.weir.lexicons.tables.Table;
import dev.weir.queryapi.select.Hydrator;
import dev.weir.storage.changes.Topics;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The sources whose changes can alter a query's answer. A source is <em>pinned</em> if only those of its rows matter which
 * have a DID or URI that is a value in one of the query's statements: the likes of a track that is shown, say. Of an
 * <em>open</em> source any row may matter. Whatever is in doubt is open.
 */
final class Dependencies {
    final Set<Integer> open = new HashSet<>();
    final Set<Integer> pinned = new HashSet<>();

    private final AppPlan plan;

    Dependencies(AppPlan plan, Query query) {
        this.plan = plan;
        names(true);
        if (query instanceof Query.Page page) {
            page.branches().forEach(this::branch);
        } else if (query instanceof Query.One one) {
            one.branches().forEach(this::branch);
        } else if (query instanceof Query.Aggregate aggregate) {
            tally(aggregate.tally(), false);
        } else if (query instanceof Query.Group group) {
            grouping(group.grouping());
        } else {
            load(((Query.Batch) query).view(), Embeds.NONE);
        }
    }

    private void add(String source, boolean isPinned) {
        (isPinned ? pinned : open).add(Topics.hash(source));
    }

    private void add(Table table, boolean isPinned) {
        add(table.collection().value(), isPinned);
    }

    private void names(boolean isPinned) {
        add(Topics.ACCOUNTS, isPinned);
        if (plan.profile() != null) {
            add(plan.profile(), isPinned);
        }
    }

    /** An account is in its views for as long as it has a record. */
    private void view(String name, boolean isPinned) {
        Table table = plan.view(name).table();
        if (table != null) {
            add(table, isPinned);
        } else {
            names(isPinned);
            plan.tables().forEach(each -> add(each, isPinned));
        }
    }

    private void branch(Query.Branch branch) {
        selection(branch.selection(), false);
        load(branch.view(), branch.with());
    }

    private void grouping(Grouping grouping) {
        for (Grouping.Part part : grouping.parts()) {
            rows(part.rows(), false);
            term(part.by());
        }
        if (grouping.counter() != null) {
            counter(grouping.counter(), false);
        }
        if (grouping.view() != null) {
            view(grouping.view(), false);
            load(grouping.view(), grouping.with());
        }
    }

    /** Rows are loaded by their ids, so those are values of a statement, and pin what {@code $this} stands for. */
    private void load(String name, Embeds with) {
        View view = plan.view(name);
        view(name, true);
        Hydrator.followedLinks(view, with).forEach(linked -> view(linked.link().view(), true));
        for (Field field : view.fields()) {
            Embeds inner = with.fields().get(field.name());
            if (field instanceof Field.Aggregate aggregate) {
                tally(aggregate.tally(), true);
            } else if (field instanceof Field.Has has) {
                has.selections().forEach(selection -> selection(selection, true));
            } else if (field instanceof Field.One one && inner != null) {
                selection(one.selection(), true);
            }
            if (inner != null) {
                load(field.embeddedView().orElseThrow(), inner);
            }
        }
    }

    private void selection(Selection selection, boolean isOwnerLoaded) {
        rows(selection.rows(), isOwnerLoaded);
        selection.order().forEach(sort -> term(sort.term()));
    }

    private void rows(Rows rows, boolean isOwnerLoaded) {
        Table table = plan.view(rows.view()).table();
        Set<Key> naming = table == null ? Set.of(Key.Builtin.AUTHOR) : NamingKeys.of(table);
        view(
                rows.view(),
                rows.filters().stream()
                        .flatMap(filter -> filter.asEquality().stream())
                        .anyMatch(equality ->
                                naming.contains(equality.key()) && isValue(equality.operand(), isOwnerLoaded)));
        rows.filters().forEach(this::filter);
    }

    /** Whether it is among the values of a statement. Those include the author of each row that is loaded. */
    private static boolean isValue(Operand operand, boolean isOwnerLoaded) {
        return !(operand instanceof Operand.Owner owner)
                || (isOwnerLoaded
                        && owner.term() instanceof Term.Stored stored
                        && (stored.key() == Key.Builtin.URI || stored.key() == Key.Builtin.AUTHOR));
    }

    private void filter(Filter filter) {
        if (filter instanceof Filter.Compare compare) {
            term(compare.term());
            operand(compare.operand());
        } else if (filter instanceof Filter.At at) {
            term(new Term.Url(at.addresses()));
            operand(at.url());
        } else if (filter instanceof Filter.Linked linked) {
            view(linked.link().view(), false);
            linked.filters().forEach(this::filter);
        } else if (filter instanceof Filter.Finds finds) {
            finds.any().forEach(rows -> rows(rows, false));
        } else if (filter instanceof Filter.Not not) {
            filter(not.filter());
        } // the others read only the row itself
    }

    private void operand(@Nullable Operand operand) {
        if (operand instanceof Operand.Owner owner) {
            term(owner.term());
        }
    }

    private void term(Term term) {
        if (term instanceof Term.Tallied tallied) {
            tally(tallied.tally(), false);
        } else if (term instanceof Term.LinkCount count) {
            view(count.link().view(), false);
        } else if (term instanceof Term.Through through) {
            view(through.link().view(), false);
            term(through.term());
        } else if (term instanceof Term.Url url) {
            url.addresses().stream()
                    .map(WebAddress::base)
                    .filter(Objects::nonNull)
                    .forEach(base -> view(base.link().view(), false));
        }
    }

    private void tally(Tally tally, boolean isOwnerLoaded) {
        if (tally instanceof Tally.Stored stored) {
            counter(stored.counter(), stored.at() != null && isValue(stored.at(), isOwnerLoaded));
            operand(stored.at());
        } else {
            ((Tally.Computed) tally).parts().forEach(part -> rows(part.rows(), isOwnerLoaded));
        }
    }

    private void counter(Counter counter, boolean isKeyAValue) {
        for (Table table : plan.tables()) {
            table.feeds().stream()
                    .filter(feed -> feed.counter().equals(counter) && !feed.onlyLists())
                    .forEach(feed -> add(table, isKeyAValue && NamingKeys.names(feed.by())));
        }
    }
}
