package dev.weir.lexicons.queries;

import dev.weir.lexicons.keys.SqlType;
import java.util.List;

/** Rows in an order. Ties go by URI, in the direction of the order's last part. */
public record Selection(Rows rows, List<Sort> order) {
    /** One part of an order. Its term is never absent. */
    public record Sort(Term term, boolean descending) {
        public SqlType type() {
            return term instanceof Term.Tallied tallied && tallied.tally() instanceof Tally.Stored stored
                    ? stored.counter().type()
                    : term.type().sqlType();
        }
    }

    public boolean tiesDescend() {
        return order.get(order.size() - 1).descending();
    }
}
