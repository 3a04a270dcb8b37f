package dev.weir.queryapi.select;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import dev.weir.lexicons.keys.Facts;
import dev.weir.lexicons.plan.View;
import dev.weir.lexicons.queries.Audience;
import dev.weir.lexicons.queries.Embeds;
import dev.weir.lexicons.queries.Field;
import dev.weir.lexicons.queries.Link;
import dev.weir.lexicons.queries.Query;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.reuse.Shelf;
import dev.weir.queryapi.sql.Cursor;
import dev.weir.queryapi.sql.Statements;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Loads rows and all that they show. The number of statements depends on the query alone, never on the number of rows:
 * one for each view in it, one more if that has stubs, one for each link that is followed, and one for all authors.
 * With a shelf, those are left out that it answers, and the journal and each view's {@code has} fields take one more.
 */
public record Hydrator(
        Reads reads, Statements statements, @Nullable Shelf shelf) {
    /** How many rows one answer may embed. */
    private static final int MAX_EMBEDDED = 20_000;

    /** One that reads every row. */
    public Hydrator(Reads reads, Statements statements) {
        this(reads, statements, null);
    }

    /** The rows at places that a {@link Selector} has found. */
    public Hydrated page(List<Query.Branch> branches, List<Cursor> places) {
        Allowance allowance = new Allowance();
        List<Loaded> loaded = new ArrayList<>();
        for (Query.Branch branch : branches) {
            int number = loaded.size();
            Set<String> ids = places.stream()
                    .filter(place -> place.branch() == number)
                    .map(Cursor::id)
                    .collect(toSet());
            loaded.add(load(branch.view(), ids, branch.with(), null, allowance));
        }
        return withAuthors(
                loaded,
                places.stream()
                        .map(place -> new Hydrated.Shown(loaded.get(place.branch()), place.id()))
                        .toList());
    }

    /** Keeps the order and the repeats of {@code ids}, and leaves out what is missing. With no audience, all are known to be visible. */
    public Hydrated batch(String view, List<String> ids, Embeds with, @Nullable Audience audience) {
        Loaded loaded = load(view, Set.copyOf(ids), with, audience, new Allowance());
        return withAuthors(
                List.of(loaded),
                ids.stream()
                        .filter(loaded.items()::containsKey)
                        .map(id -> new Hydrated.Shown(loaded, id))
                        .toList());
    }

    private Hydrated withAuthors(List<Loaded> loaded, List<Hydrated.Shown> rows) {
        IdentityHashMap<Loaded, Map<String, Long>> sizes = new IdentityHashMap<>();
        Allowance.checkShown(rows.stream()
                .mapToLong(
                        row -> sizes.computeIfAbsent(row.among(), Loaded::sizes).getOrDefault(row.id(), 0L))
                .sum());
        Set<Did> authors = loaded.stream().flatMap(Loaded::authors).collect(toSet());
        return new Hydrated(rows, new Directory(reads, statements).authors(authors, shelf));
    }

    private Loaded load(
            String viewName, Set<String> ids, Embeds with, @Nullable Audience audience, Allowance allowance) {
        View view = statements.scope().plan().view(viewName);
        List<Item> stored = new ItemSource(reads, statements, view, allowance).load(ids, with, audience, shelf);
        List<Item> items = new Opener(reads, statements.scope(), view).open(stored, allowance);
        followedLinks(view, with).forEach(link -> follow(link, items));
        Map<String, Loaded> embedded = new HashMap<>();
        for (Field field : view.fields()) {
            Embeds inner = with.fields().get(field.name());
            if (field instanceof Field.LinkCount count) {
                items.forEach(item -> item.numbers()
                        .put(count.name(), (long) item.targetsOf(count.linked()).size()));
            } else if (field instanceof Field.Attested) {
                items.forEach(item -> item.checks().put(field.name(), isAttested(item)));
            } else if (inner != null) {
                embedded.put(field.name(), embed(field, items, inner, allowance));
            }
        }
        return new Loaded(view, items.stream().collect(Collectors.toMap(Item::id, item -> item)), embedded);
    }

    private boolean isAttested(Item item) {
        Facts facts = requireNonNull(item.record()).facts();
        return statements.scope().reader().isAttested(facts.uri(), facts.record());
    }

    /** The links of a view that are embedded or counted. */
    public static List<Field.Linked> followedLinks(View view, Embeds with) {
        return view.fields().stream()
                .flatMap(field -> {
                    if (field instanceof Field.LinkCount count) {
                        return Stream.of(count.linked());
                    }
                    return field instanceof Field.Linked link && with.fields().containsKey(link.name())
                            ? Stream.of(link)
                            : Stream.empty();
                })
                .distinct()
                .toList();
    }

    /** Finds what a link shows. Its count and its list both come from this, so they agree. */
    private void follow(Field.Linked field, List<Item> items) {
        Link link = field.link();
        for (Item item : items) {
            List<Value> keys = link.key().all(requireNonNull(item.record()).facts());
            item.targets()
                    .put(
                            field.name(),
                            keys.stream().map(key -> ((Value.Text) key).value()).toList());
        }
        Set<String> visible = visibleAmong(link.view(), allTargets(items, field));
        for (Item item : items) {
            item.targets()
                    .put(
                            field.name(),
                            item.targetsOf(field).stream()
                                    .filter(visible::contains)
                                    .limit(link.limit())
                                    .toList());
        }
    }

    public Set<String> visibleAmong(String view, Set<String> ids) {
        return ids.isEmpty()
                ? ids
                : new HashSet<>(reads.list(
                        statements.visible(statements.scope().plan().view(view), ids), row -> row.getString(1)));
    }

    private Loaded embed(Field field, List<Item> items, Embeds with, Allowance allowance) {
        Set<String> ids = allTargets(items, field);
        if (ids.size() > MAX_EMBEDDED) {
            throw HttpError.invalidRequest("The field " + field.name() + " would embed more than " + MAX_EMBEDDED
                    + " rows. Ask for a smaller page, or give the link a limit in the app.");
        }
        return load(field.embeddedView().orElseThrow(), ids, with, null, allowance);
    }

    private static Set<String> allTargets(List<Item> items, Field field) {
        return items.stream().flatMap(item -> item.targetsOf(field).stream()).collect(toSet());
    }
}
