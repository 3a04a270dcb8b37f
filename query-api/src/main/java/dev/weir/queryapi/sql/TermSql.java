package dev.weir.queryapi.sql;

import static java.util.Objects.requireNonNullElse;

import dev.weir.atproto.data.Value;
import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.keys.KeyType;
import dev.weir.lexicons.queries.Link;
import dev.weir.lexicons.queries.Operand;
import dev.weir.lexicons.queries.Tally;
import dev.weir.lexicons.queries.Term;
import dev.weir.lexicons.queries.WebAddress;
import dev.weir.lexicons.tables.Counter;
import dev.weir.lexicons.tables.Layout;
import java.util.ArrayList;
import java.util.List;

/** Values as expressions. An {@code owner} is the alias of the row that {@code $this} stands for. */
record TermSql(Scope scope) {
    Fragment term(Term term, String alias) {
        if (term instanceof Term.Stored stored) {
            return Fragment.of("%s", Scope.column(alias, stored.key()));
        } else if (term instanceof Term.Tallied tallied) {
            return tally(tallied.tally(), alias);
        } else if (term instanceof Term.LinkCount count) {
            return linkCount(count.link(), alias);
        } else if (term instanceof Term.Through through) {
            String target = scope.newAlias();
            return Fragment.of(
                    term.isMany() ? "(SELECT %s %s)::" + term.type().sqlType() + "[]" : "(SELECT %s %s)",
                    term(through.term(), target),
                    fromTarget(through.link(), target, alias));
        } else if (term instanceof Term.Url url) {
            return Fragment.of(
                    "ARRAY[%s]",
                    Fragment.join(
                            ", ",
                            url.addresses().stream()
                                    .map(address -> address(address, alias))
                                    .toList()));
        }
        return Fragment.of(term == Term.OfAccount.NAME ? alias + '.' + Layout.NAME : "'4000-01-01Z'::timestamptz");
    }

    /** The operand as a key of that type. */
    Fragment operand(Operand operand, KeyType type, String owner) {
        if (operand instanceof Operand.Owner own) {
            return term(own.term(), owner);
        }
        return Fragment.bind(
                Arguments.labelOf(operand),
                type.normalize(scope.arguments.spellingsOf(operand).get(0)),
                type.sqlType());
    }

    Fragment tally(Tally tally, String owner) {
        if (tally instanceof Tally.Stored stored) {
            Operand at = requireNonNullElse(stored.at(), new Operand.Literal(new Value.Text(Counter.TOTAL)));
            scope.uses(stored.counter().sqlName(), "primary key (key)");
            return Fragment.of(
                    "coalesce((SELECT %s FROM %s WHERE key = %s), 0)",
                    new SensitiveSql(scope).columnOf(stored),
                    scope.app.table(stored.counter().sqlName()),
                    operand(at, stored.keyType(), owner));
        }
        Tally.Computed computed = (Tally.Computed) tally;
        if (computed.ofAllTime() != null
                && !scope.arguments.narrowTime(computed.parts().stream().map(Tally.Part::rows))) {
            return tally(computed.ofAllTime(), owner);
        }
        List<Fragment> parts = new ArrayList<>();
        for (Tally.Part part : computed.parts()) {
            RowsSql.Source rows = new RowsSql(scope, part.rows(), owner, null).all();
            Key summed = part.summed();
            parts.add(Fragment.of(
                    "(SELECT %s %s)",
                    summed == null ? "count(*)" : "coalesce(sum(" + Scope.column(rows.alias(), summed) + "), 0)",
                    rows.clauses()));
        }
        return Fragment.of("(%s)", Fragment.join(" + ", parts));
    }

    private Fragment linkCount(Link link, String alias) {
        String each = scope.newAlias();
        return Fragment.of(
                "least(%s, (SELECT count(*) FROM unnest(%s) %s(id) WHERE %s))",
                link.limit(),
                (link.key().isMany() ? "%s" : "ARRAY[%s]").formatted(Scope.column(alias, link.key())),
                each,
                new VisibilitySql(scope).exists(scope.view(link.view()), each + ".id"));
    }

    /** What follows {@code SELECT} and its columns, for the rows that a link of the row {@code alias} shows. */
    Fragment fromTarget(Link link, String target, String alias) {
        String column = Scope.column(alias, link.key());
        return new VisibilitySql(scope)
                .fromRow(scope.view(link.view()), target, link.key().isMany() ? "ANY (" + column + ")" : column);
    }

    private Fragment address(WebAddress address, String alias) {
        String own = Scope.column(alias, address.own());
        WebAddress.Base base = address.base();
        return base == null
                ? Fragment.of("%s", own)
                : Fragment.of(
                        "rtrim(%s || '/' || %s, '/')",
                        term(new Term.Through(base.link(), new Term.Stored(base.key())), alias), own);
    }
}
