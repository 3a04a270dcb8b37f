package dev.weir.queryapi.stubs;

import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.plan.View;
import dev.weir.lexicons.queries.Embeds;
import dev.weir.lexicons.queries.Field;
import dev.weir.lexicons.queries.Filter;
import dev.weir.lexicons.queries.Grouping;
import dev.weir.lexicons.queries.Query;
import dev.weir.lexicons.queries.Rows;
import dev.weir.lexicons.queries.Tally;
import java.util.List;

/** Tells the queries that must wait to hear of a viewer's boundaries from those that need not. */
public record StubUse(AppPlan plan) {
    /** Whether a query can show a stub, or has a condition on what stubs stand for. */
    public boolean isIn(Query query) {
        if (query instanceof Query.Page page) {
            return isIn(page.branches());
        } else if (query instanceof Query.One one) {
            return isIn(one.branches());
        } else if (query instanceof Query.Batch batch) {
            return shows(batch.view(), Embeds.NONE);
        } else if (query instanceof Query.Group group) {
            Grouping grouping = group.grouping();
            return (grouping.view() != null && shows(grouping.view(), grouping.with()))
                    || grouping.parts().stream().anyMatch(part -> isTested(part.rows()));
        }
        return ((Query.Aggregate) query).tally() instanceof Tally.Computed computed
                && computed.parts().stream().anyMatch(part -> isTested(part.rows()));
    }

    private boolean isIn(List<Query.Branch> branches) {
        return branches.stream()
                .anyMatch(branch -> shows(branch.view(), branch.with())
                        || isTested(branch.selection().rows()));
    }

    private static boolean isTested(Rows rows) {
        return rows.filters().stream().anyMatch(StubUse::isPrivate);
    }

    private static boolean isPrivate(Filter filter) {
        return filter instanceof Filter.Private
                || (filter instanceof Filter.Not not && isPrivate(not.filter()))
                || (filter instanceof Filter.Linked linked
                        && linked.filters().stream().anyMatch(StubUse::isPrivate));
    }

    private boolean shows(String name, Embeds with) {
        View view = plan.view(name);
        if (view.hasStubs()) {
            return true;
        }
        for (Field field : view.fields()) {
            Embeds inner = with.fields().get(field.name());
            if (inner != null && shows(field.embeddedView().orElseThrow(), inner)) {
                return true;
            }
        }
        return false;
    }
}
