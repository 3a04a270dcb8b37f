package dev.weir.queryapi.sql;

import dev.weir.atproto.syntax.Handle;
import dev.weir.lexicons.plan.View;
import dev.weir.lexicons.queries.Audience;
import dev.weir.lexicons.queries.Embeds;
import dev.weir.lexicons.queries.Field;
import dev.weir.lexicons.queries.Filter;
import dev.weir.lexicons.queries.Grouping;
import dev.weir.lexicons.queries.Query;
import dev.weir.lexicons.queries.Selection;
import dev.weir.lexicons.queries.Tally;
import dev.weir.lexicons.search.Search;
import dev.weir.lexicons.tables.Layout;
import dev.weir.lexicons.tables.Profile;
import dev.weir.storage.postgres.Sql;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Every statement that answering a query can take. */
public record Statements(Scope scope) {
    /** An index of words can only be read by a bitmap scan, which the pool's connections otherwise avoid. */
    public static final Fragment ALLOW_WORDS = Fragment.of("SELECT set_config('enable_bitmapscan', 'on', true)");

    /** The ranks that a list's rows can have. One that is no search has a single rank. */
    public List<Search.Rank> ranksOf(List<Query.Branch> branches) {
        List<Filter.Matches> searches = branches.stream()
                .flatMap(branch -> branch.selection().rows().search().stream())
                .toList();
        return searches.isEmpty()
                ? List.of(Search.Rank.EXACT)
                : Arrays.stream(Search.Rank.values())
                        .filter(rank -> searches.stream()
                                .anyMatch(search -> scope.search(search.text()).canHave(rank, search.hasBody())))
                        .toList();
    }

    /** The places of the next rows of one rank, as {@link Cursor#read} reads them. */
    public Fragment page(List<Query.Branch> branches, Search.Rank rank, @Nullable Cursor after, int limit) {
        scope.startStatement();
        // With a constant, the planner knows that it need not read on.
        Fragment most = limit == 1 ? Fragment.of("1") : Fragment.bind(":limit", limit, "integer");
        List<Fragment> selects = new ArrayList<>();
        for (Query.Branch branch : branches) {
            int number = selects.size();
            RowsSql rows = new RowsSql(scope, branch.selection().rows(), "", rank);
            boolean takesTie = after != null && number > after.branch();
            selects.add(Fragment.of(
                    "SELECT %s AS branch, * FROM (%s) b",
                    number, new SelectionSql(rows, branch.selection(), after, takesTie, most).select()));
        }
        return Fragment.of(
                "%s ORDER BY %s%s LIMIT %s",
                Fragment.join(" UNION ALL ", selects),
                SelectionSql.orderOf(branches.get(0).selection()),
                branches.size() > 1 ? ", branch" : "",
                most);
    }

    /** Those of a search's {@link Search#spellingHashes} that some row has had. */
    public Fragment knownSpellings(Collection<Integer> hashes) {
        scope.uses(Layout.VOCABULARY, "primary key (hash)");
        return Fragment.of(
                "SELECT hash FROM %s WHERE hash = ANY (%s)",
                scope.app.table(Layout.VOCABULARY),
                Fragment.bind(":spellings", Sql.longs(hashes, Integer::longValue), "bigint[]"));
    }

    public Fragment tally(Tally tally) {
        return Fragment.of("SELECT %s", new TermSql(scope.startStatement()).tally(tally, ""));
    }

    /** The columns are {@code key}, {@code n} and the number of rows that had to be read. */
    public Fragment groups(Grouping grouping, int limit) {
        return new GroupSql(scope.startStatement(), grouping, Fragment.bind(":limit", limit, "integer")).select();
    }

    /** The fields that {@link #rows} has a column for, in their order. */
    public List<Field> columnsOf(View view, Embeds with) {
        return view.fields().stream()
                .filter(field -> scope.hasViewer() || !field.needsViewer())
                .filter(field -> field instanceof Field.Aggregate
                        || field instanceof Field.Has
                        || (field instanceof Field.One && with.fields().containsKey(field.name())))
                .toList();
    }

    /**
     * Rows by their ids: an account's DID, or a record's URI, bytes, time, CID, time of entry and labels; and then a number or
     * an id for each of the fields.
     *
     * @param audience null for rows that are known to be visible
     * @param maxBytes past this many in all, records come as null
     */
    public Fragment rows(
            View view, List<Field> fields, Collection<String> ids, @Nullable Audience audience, int maxBytes) {
        String alias = scope.startStatement().newAlias();
        String record = "t._uri, CASE WHEN sum(octet_length(t._record)) OVER (ROWS UNBOUNDED PRECEDING) <= %s"
                + " THEN t._record END, t._time, t._cid, t._indexed_at";
        List<Fragment> columns = new ArrayList<>(List.of(
                view.table() == null
                        ? Fragment.of("%s._author", alias)
                        : Fragment.of(
                                record.replace("t._", alias + "._"), Fragment.bind(":bytes", maxBytes, "integer"))));
        if (view.table() != null) {
            columns.add(Fragment.of("%s", new LabelSql(scope).ofRecord(alias)));
        }
        fields.forEach(field -> columns.add(column(field, alias)));
        return Fragment.of(
                "SELECT %s %s",
                Fragment.join(", ", columns), fromIds(view, alias, ids, audience, VisibilitySql.ofNamed(scope)));
    }

    /** Each URI, and an id for each of the fields, which must need nothing else of its row. */
    public Fragment marks(List<Field> fields, Collection<String> uris) {
        String alias = scope.startStatement().newAlias();
        return Fragment.of(
                "SELECT %s._uri, %s FROM unnest(%s) %s(_uri)",
                alias,
                Fragment.join(
                        ", ", fields.stream().map(field -> column(field, alias)).toList()),
                Fragment.texts(":ids", uris),
                alias);
    }

    private Fragment column(Field field, String alias) {
        if (field instanceof Field.Aggregate aggregate) {
            return new TermSql(scope).tally(aggregate.tally(), alias);
        }
        List<Selection> selections =
                field instanceof Field.One one ? List.of(one.selection()) : ((Field.Has) field).selections();
        List<Fragment> firsts = selections.stream()
                .map(selection -> SelectionSql.firstId(scope, selection, alias))
                .toList();
        return Fragment.of(firsts.size() == 1 ? "%s" : "coalesce(%s)", Fragment.join(", ", firsts));
    }

    /** Those of the ids that the public may see. */
    public Fragment visible(View view, Collection<String> ids) {
        String alias = scope.startStatement().newAlias();
        return Fragment.of(
                "SELECT %s %s",
                Scope.column(alias, view.identity()),
                fromIds(view, alias, ids, Audience.PUBLIC, new VisibilitySql(scope)));
    }

    private Fragment fromIds(
            View view, String alias, Collection<String> ids, @Nullable Audience audience, VisibilitySql visibility) {
        scope.uses(view, null);
        Fragment rows = Fragment.of(
                "FROM %s %s WHERE %s = ANY (%s)",
                scope.tableOf(view), alias, Scope.column(alias, view.identity()), Fragment.texts(":ids", ids));
        return audience == null ? rows : Fragment.of("%s AND %s", rows, visibility.forKey(view, audience, alias));
    }

    /** Each handle, and the account that has it or null. Of two that claim one, the later verified has it. */
    public Fragment owners(Collection<Handle> handles) {
        return Fragment.of("SELECT h, %s FROM unnest(%s) h", ownerOf("h"), Fragment.texts(":handles", handles));
    }

    /** Each account's DID, its handle unless another has that, its profile record and its labels. */
    public Fragment authors(Collection<String> dids) {
        scope.uses(Layout.ACCOUNTS, "primary key (_author)");
        return Fragment.of(
                "SELECT a._author, CASE a._author WHEN %s THEN a.handle END, %s, %s FROM %s a WHERE a._author = ANY (%s)",
                ownerOf("a.handle"),
                Profile.recordOf(
                        "a._author",
                        scope.app.generation().schema(),
                        scope.plan().profile()),
                new LabelSql(scope).ofAccount("a"),
                scope.app.table(Layout.ACCOUNTS),
                Fragment.texts(":dids", dids));
    }

    private String ownerOf(String handle) {
        scope.uses(Layout.ACCOUNTS, "(handle, handle_verified_ms, _author)");
        return "(SELECT o._author FROM %s o WHERE o.handle = %s ORDER BY o.handle_verified_ms DESC, o._author DESC LIMIT 1)"
                .formatted(scope.app.table(Layout.ACCOUNTS), handle);
    }
}
