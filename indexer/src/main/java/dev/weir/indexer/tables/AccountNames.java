package dev.weir.indexer.tables;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.search.Folding;
import dev.weir.lexicons.search.Lexemes;
import dev.weir.lexicons.tables.Layout;
import dev.weir.lexicons.tables.Profile;
import dev.weir.lexicons.tables.Table;
import dev.weir.storage.postgres.Sql;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps the columns by which accounts are searched and sorted level with their handles and their profiles. */
record AccountNames(String schema, AppPlan plan) {
    private static final int MAX_SORTED_CHARACTERS = 200;

    private record Named(String did, String name, List<String> words) {}

    private String table() {
        return Layout.quote(schema, Layout.ACCOUNTS);
    }

    void create(Sql sql) {
        sql.execute("""
                ALTER TABLE %1$s ADD %2$s text COLLATE "C" NOT NULL DEFAULT '', ADD %3$s tsvector;
                CREATE INDEX ON %1$s (%2$s, _author)""".formatted(table(), Layout.NAME, Layout.NAME_WORDS));
        GenerationSchema.indexWords(sql, table(), Layout.NAME_WORDS);
    }

    /** Call it after the batch's handles and records are stored. */
    void refresh(
            Sql sql,
            Set<Did> withNewHandle,
            Set<RecordUri> changed,
            Moderation.Affected affected,
            Vocabulary vocabulary) {
        Table profile = plan.profile();
        Set<Did> dids = new HashSet<>(withNewHandle);
        dids.addAll(affected.accounts());
        Stream.concat(changed.stream(), affected.records().stream())
                .filter(uri -> profile != null && uri.collection().equals(profile.collection()))
                .forEach(uri -> dids.add(uri.did()));
        if (dids.isEmpty()) {
            return;
        }
        List<Named> accounts = sql.list(
                "SELECT a._author, a.handle, %s FROM %s a WHERE a._author = ANY (?::text[])"
                        .formatted(Profile.recordOf("a._author", schema, profile), table()),
                row -> name(row.getString(1), row.getString(2), Profile.read(row.getBytes(3))),
                Sql.texts(dids));
        accounts.forEach(account -> vocabulary.add(account.words()));
        sql.update(
                """
                INSERT INTO %1$s (_author, %2$s, %3$s)
                SELECT did, name, array_to_tsvector(string_to_array(words, E'\\n'))
                FROM unnest(?::text[], ?::text[], ?::text[]) n(did, name, words)
                ON CONFLICT (_author) DO UPDATE SET %2$s = excluded.%2$s, %3$s = excluded.%3$s""".formatted(table(), Layout.NAME, Layout.NAME_WORDS),
                Sql.texts(accounts, Named::did),
                Sql.texts(accounts, Named::name),
                Sql.texts(accounts, account -> String.join("\n", account.words())));
    }

    private static Named name(String did, @Nullable String handle, Profile profile) {
        List<String> names = Stream.of(profile.displayName(), handle)
                .filter(Objects::nonNull)
                .toList();
        Lexemes words = new Lexemes(false);
        names.forEach(words::heading);
        String sorted =
                Folding.ofCaseAndAccents(names.isEmpty() ? did : names.get(0).strip());
        return new Named(did, Quoting.oneLine(sorted, MAX_SORTED_CHARACTERS), words.toList());
    }
}
