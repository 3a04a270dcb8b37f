package dev.weir.queryapi.sql;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.data.Bytes;
import dev.weir.lexicons.plan.View;
import dev.weir.lexicons.queries.Filter;
import dev.weir.lexicons.queries.Operand;
import dev.weir.queryapi.stubs.Topic;
import dev.weir.storage.postgres.Sql;
import java.util.Collection;
import java.util.List;

/**
 * Joins a view's stubs to their sealed content. Everything starts from the viewer's terms, so a statement does the same
 * work whatever there is that the viewer may not read.
 */
public record PrivateSql(Scope scope, View view) {
    /** The condition under which a row of {@code private_records} is the content of a stub at its URI. */
    public static String fits(String content, String stub) {
        return "%1$s.service = %2$s._stub_service AND (%1$s.cid = %2$s._stub_cid OR %1$s.origin = 'EDIT')"
                .formatted(content, stub);
    }

    /** Whether the viewer could read anything at all. */
    public boolean hasTerms() {
        return !terms(Topic.ANYTHING).isEmpty();
    }

    /**
     * The URI and the sealed content of each of these stubs that the viewer's terms lead to.
     *
     * @param maxBytes past this many in all, contents come as null
     */
    public Fragment contents(Collection<String> uris, int maxBytes) {
        String stub = scope.startStatement().newAlias();
        return Fragment.of(
                "SELECT c.uri, CASE WHEN sum(octet_length(c.sealed)) OVER (ROWS UNBOUNDED PRECEDING) <= %s"
                        + " THEN c.sealed END FROM %s %s, LATERAL (SELECT p.uri, p.sealed %s OFFSET 0) c"
                        + " WHERE %s._uri = ANY (%s)",
                Fragment.bind(":bytes", maxBytes, "integer"),
                scope.tableOf(view),
                stub,
                contentOf(stub, Topic.ANYTHING),
                stub,
                Fragment.texts(":ids", uris));
    }

    /** Whether the row {@code stub} passes a test. */
    Fragment passes(Filter.Private test, String stub) {
        return Fragment.of("EXISTS (SELECT %s OFFSET 0)", contentOf(stub, topicOf(test)));
    }

    /** The URIs of all that can pass a test, as the column {@code id}. One may come several times. */
    Fragment candidates(Filter.Private test) {
        scope.uses("private_terms", "primary key (term, record)");
        return Fragment.of(
                "SELECT p.uri AS id FROM private_terms k, LATERAL (SELECT uri FROM private_records"
                        + " WHERE id = k.record OFFSET 0) p WHERE k.term = ANY (%s)",
                bound(topicOf(test)));
    }

    private Fragment contentOf(String stub, Topic topic) {
        scope.uses("private_records", "(uri, service)");
        return Fragment.of(
                "FROM private_records p WHERE p.uri = %s._uri AND %s AND EXISTS (SELECT FROM private_terms k"
                        + " WHERE k.record = p.id AND k.term = ANY (%s) OFFSET 0)",
                stub, fits("p", stub), bound(topic));
    }

    private Topic topicOf(Filter.Private test) {
        String text = scope.arguments.textOf(test.operand());
        if (test.link() != null) {
            return new Topic.Link(test.link().toString(), text);
        }
        return test.operand() instanceof Operand.Viewer || text.isEmpty() ? Topic.ANYTHING : new Topic.Boundary(text);
    }

    private Fragment bound(Topic topic) {
        return Fragment.bind(":terms", Sql.bytes(terms(topic), term -> term), "bytea[]");
    }

    private List<Bytes> terms(Topic topic) {
        return scope.reader().termsFor(requireNonNull(view.table()).collection(), topic);
    }
}
