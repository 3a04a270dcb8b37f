package dev.weir.lexicons.compile;

import static java.util.Objects.requireNonNull;

import dev.weir.lexicons.queries.Filter;
import dev.weir.lexicons.queries.Operand;
import dev.weir.lexicons.queries.Term;
import dev.weir.lexicons.queries.WebAddress;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Has the tables store all that SQL needs to test a filter or to work out a term. */
record Columns(AppDraft app) {
    /** The filter is on rows of {@code view}, and its {@code $this} is a row of {@code owner}. */
    void store(ViewDraft view, Filter filter, @Nullable ViewDraft owner) {
        if (filter instanceof Filter.Compare compare) {
            store(view, compare.term());
            store(compare.operand(), owner);
        } else if (filter instanceof Filter.Present present) {
            view.store(present.key());
        } else if (filter instanceof Filter.Within within) {
            view.store(within.key());
        } else if (filter instanceof Filter.Matches matches) {
            Optional.ofNullable(matches.column())
                    .ifPresentOrElse(column -> requireNonNull(view.table).search(column), app::storeNames);
        } else if (filter instanceof Filter.At at) {
            store(view, new Term.Url(at.addresses()));
            store(at.url(), owner);
            at.addresses().forEach(address -> index(view, address));
        } else if (filter instanceof Filter.Linked linked) {
            view.store(linked.link().key());
            linked.filters().forEach(inner -> store(app.view(linked.link().view()), inner, owner));
        } else if (filter instanceof Filter.Not not) {
            store(view, not.filter(), owner);
        }
    }

    void store(@Nullable Operand operand, @Nullable ViewDraft owner) {
        if (operand instanceof Operand.Owner own && owner != null) {
            store(owner, own.term());
        }
    }

    void store(ViewDraft view, Term term) {
        if (term instanceof Term.Stored stored) {
            view.store(stored.key());
        } else if (term instanceof Term.LinkCount count) {
            view.store(count.link().key());
        } else if (term instanceof Term.Through through) {
            view.store(through.link().key());
            store(app.view(through.link().view()), through.term());
        } else if (term instanceof Term.Url url) {
            for (WebAddress address : url.addresses()) {
                view.store(address.own());
                Optional.ofNullable(address.base())
                        .ifPresent(base -> store(view, new Term.Through(base.link(), new Term.Stored(base.key()))));
            }
        } else if (term == Term.OfAccount.NAME) {
            app.storeNames();
        }
    }

    private void index(ViewDraft view, WebAddress address) {
        WebAddress.Base base = address.base();
        TableDraft table = requireNonNull(view.table);
        if (base == null) {
            table.index(view.membership, List.of(address.own()), List.of());
            return;
        }
        ViewDraft target = app.view(base.link().view());
        requireNonNull(target.table).index(target.membership, List.of(base.key()), List.of());
        table.index(view.membership, List.of(base.link().key(), address.own()), List.of());
    }
}
