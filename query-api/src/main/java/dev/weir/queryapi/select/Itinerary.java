package dev.weir.queryapi.select;

import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.plan.View;
import dev.weir.lexicons.queries.Audience;
import dev.weir.lexicons.queries.Embeds;
import dev.weir.lexicons.queries.Field;
import dev.weir.lexicons.queries.Grouping;
import dev.weir.lexicons.queries.ParameterType;
import dev.weir.lexicons.queries.Period;
import dev.weir.lexicons.queries.Query;
import dev.weir.lexicons.search.Search;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.sql.Arguments;
import dev.weir.queryapi.sql.Fragment;
import dev.weir.queryapi.sql.PrivateSql;
import dev.weir.queryapi.sql.Scope;
import dev.weir.queryapi.sql.Statements;
import dev.weir.storage.catalog.Generation;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The most statements that a query can take, as they would be written for a signed-in caller. It needs no database. */
public final class Itinerary {
    /** One statement, what it is for, and the indexes that it is written to use. */
    public record Step(String purpose, String sql, List<String> indexes) {}

    private static final int SOME_ROWS = 50;

    private final List<Step> steps = new ArrayList<>();
    private final AppPlan plan;
    private final Query query;
    private final Statements statements;

    private Itinerary(AppPlan plan, Query query, Period period) {
        this.plan = plan;
        this.query = query;
        Map<String, List<Value>> values = new HashMap<>();
        query.parameters().forEach((name, type) -> values.put(name, List.of(example(type, period))));
        Generation unbuilt =
                new Generation(0, plan.name(), "generation", Generation.State.LIVE, "", 0, plan.namespace());
        statements = new Statements(new Scope(
                new LiveApp(unbuilt, plan), new Arguments(values, new Did("did:web:viewer.test"), Instant.EPOCH)));
    }

    public static List<Step> of(AppPlan plan, Query query) {
        Itinerary itinerary = new Itinerary(plan, query, Period.WEEK);
        itinerary.walk();
        return itinerary.steps;
    }

    private static Value example(ParameterType type, Period period) {
        return switch (type) {
            case INTEGER -> new Value.Int(0);
            case BOOLEAN -> new Value.Bool(true);
            case PERIOD -> new Value.Text(period.label());
            default -> new Value.Text("example");
        };
    }

    private void add(String purpose, Fragment statement) {
        steps.add(new Step(purpose, statement.toString(), statements.scope().takeIndexes()));
    }

    private void walk() {
        if (query instanceof Query.Batch
                || !Collections.disjoint(
                        query.parameters().values(),
                        Set.of(ParameterType.ACCOUNT, ParameterType.AT_URI, ParameterType.URL))) {
            add("Look up handles, if a parameter has one", statements.owners(List.of()));
        }
        if (query.inputs().searches()) {
            add("Allow the index of words", Statements.ALLOW_WORDS);
        }
        if (query instanceof Query.Aggregate aggregate) {
            add("Count", statements.tally(aggregate.tally()));
            return;
        } else if (query instanceof Query.Group group) {
            groups(group.grouping());
        } else if (query instanceof Query.Batch batch) {
            load(batch.view(), Embeds.NONE, Audience.PUBLIC_OR_AUTHOR);
        } else if (query instanceof Query.One one) {
            page(one.branches(), 1);
        } else {
            page(((Query.Page) query).branches(), SOME_ROWS);
        }
        if (!(query instanceof Query.Group group) || group.grouping().view() != null) {
            add("Load the authors", statements.authors(List.of()));
        }
    }

    private void page(List<Query.Branch> branches, int limit) {
        int ranks = statements.ranksOf(branches).size();
        add(
                ranks == 1 ? "Select" : "Select, once for each of " + ranks + " ranks until the page is full",
                statements.page(branches, Search.Rank.EXACT, null, limit));
        if (ranks > 1) {
            add("Before the last rank, see which spellings are in use", statements.knownSpellings(List.of()));
        }
        branches.forEach(branch -> load(branch.view(), branch.with(), null));
    }

    private void groups(Grouping grouping) {
        add("Count the groups", statements.groups(grouping, SOME_ROWS));
        if (grouping.counter() != null && query.parameters().containsValue(ParameterType.PERIOD)) {
            Itinerary ofAllTime = new Itinerary(plan, query, Period.ALL);
            ofAllTime.add("Or, for all time, read their counter", ofAllTime.statements.groups(grouping, SOME_ROWS));
            steps.addAll(ofAllTime.steps);
        }
        String view = grouping.view();
        if (view != null) {
            add("Check that each key is still visible", statements.visible(plan.view(view), List.of()));
            load(view, grouping.with(), null);
        }
    }

    private void load(String name, Embeds with, @Nullable Audience audience) {
        View view = plan.view(name);
        add(
                "Load each " + name,
                statements.rows(view, statements.columnsOf(view, with), List.of(), audience, Allowance.MAX_LOADED));
        if (view.hasStubs()) {
            add(
                    "Load what the viewer may read of them",
                    new PrivateSql(statements.scope(), view).contents(List.of(), Allowance.MAX_LOADED));
        }
        for (Field.Linked link : Hydrator.followedLinks(view, with)) {
            add(
                    "Follow " + name + "." + link.name(),
                    statements.visible(plan.view(link.link().view()), List.of()));
        }
        for (Field field : view.fields()) {
            Embeds inner = with.fields().get(field.name());
            if (inner != null) {
                load(field.embeddedView().orElseThrow(), inner, null);
            }
        }
    }
}
