package dev.weir.queryapi.sql;

import dev.weir.atproto.syntax.Did;
import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.plan.View;
import dev.weir.lexicons.queries.Operand;
import dev.weir.lexicons.search.Search;
import dev.weir.lexicons.tables.Index;
import dev.weir.lexicons.tables.Layout;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.labels.LabelChoice;
import dev.weir.queryapi.stubs.Reader;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the parts of one request's statements share. For one thread. */
public final class Scope {
    final LiveApp app;
    final Arguments arguments;
    private final Reader reader;
    private final Set<String> indexes = new LinkedHashSet<>();
    private final Map<String, Search> searches = new HashMap<>();
    private int aliases;

    /** One in which every stub stays locked. */
    public Scope(LiveApp app, Arguments arguments) {
        this(app, arguments, Reader.NOBODY);
    }

    public Scope(LiveApp app, Arguments arguments, Reader reader) {
        this.reader = reader;
        this.app = app;
        this.arguments = arguments;
    }

    public AppPlan plan() {
        return app.plan();
    }

    public LabelChoice labels() {
        return arguments.labels();
    }

    public boolean hasViewer() {
        return arguments.viewer() != null;
    }

    public boolean isViewer(Did account) {
        return account.equals(arguments.viewer());
    }

    public Reader reader() {
        return reader;
    }

    /** The indexes that the SQL written since the last call is meant to use, for people to read. */
    public List<String> takeIndexes() {
        List<String> taken = List.copyOf(indexes);
        indexes.clear();
        return taken;
    }

    void uses(String table, String index) {
        indexes.add(table + " " + index);
    }

    void uses(View view, @Nullable Index index) {
        uses(
                sqlNameOf(view),
                index == null
                        ? "primary key (" + view.identity().column() + ")"
                        : "(" + String.join(", ", index.columns()) + ") WHERE "
                                + Layout.visible("", index.membership()));
    }

    /** Makes the next statement's text the same whatever came before it, so that PostgreSQL's plan for it is reused. */
    Scope startStatement() {
        aliases = 0;
        return this;
    }

    String newAlias() {
        return "t" + aliases++;
    }

    View view(String name) {
        return app.plan().view(name);
    }

    String tableOf(View view) {
        return app.table(sqlNameOf(view));
    }

    static String sqlNameOf(View view) {
        return view.table() == null ? Layout.ACCOUNTS : view.table().sqlName();
    }

    public Search search(Operand text) {
        return searches.computeIfAbsent(arguments.textOf(text), Search::new);
    }

    /** From here on, the search for this text is {@linkplain Search#among among} these hashes. */
    public void narrow(Operand text, Set<Integer> hashes) {
        searches.put(arguments.textOf(text), search(text).among(hashes));
    }

    static String column(String alias, Key key) {
        return alias + '.' + Layout.quote(key.column());
    }
}
