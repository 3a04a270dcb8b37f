package dev.weir.atproto.scopes;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Scopes as a person is shown them. Every scope is in some part of it. All text is plain, for the page to escape.
 *
 * @param isFullAccess whether to warn of {@code transition:generic}. The records and uploads are then left empty
 * @param records a row for each collection, against create, update and delete
 * @param uploads the kinds of file
 * @param calls what may be called in the account's name
 * @param others a phrase for each remaining scope
 */
public record ScopeSummary(
        boolean isFullAccess, List<Row> records, List<String> uploads, List<Scope.Rpc> calls, List<String> others) {
    /** What may be done in one collection. */
    public record Row(String collection, boolean create, boolean update, boolean delete) {}

    public static ScopeSummary of(ScopeSet scopes) {
        boolean isFullAccess = scopes.allows(Scope.Fixed.GENERIC);
        return new ScopeSummary(
                isFullAccess,
                isFullAccess ? List.of() : records(scopes),
                isFullAccess ? List.of() : uploads(scopes),
                scopes.all(Scope.Rpc.class).toList(),
                Stream.concat(
                                scopes.scopes().stream().flatMap(scope -> phrase(scope).stream()),
                                scopes.unknown().stream().map(word -> "Something that is not known here: " + word))
                        .distinct()
                        .toList());
    }

    /** Whether the app only learns who the account is. */
    public boolean isIdentityOnly() {
        return !isFullAccess && records.isEmpty() && uploads.isEmpty() && calls.isEmpty() && others.isEmpty();
    }

    private static List<Row> records(ScopeSet scopes) {
        return scopes.all(Scope.Repo.class)
                .flatMap(repo -> repo.collections().stream())
                .distinct()
                .sorted()
                .map(collection -> {
                    Predicate<Action> may =
                            action -> scopes.allows(new Scope.Repo(List.of(collection), Set.of(action)));
                    return new Row(
                            collection.equals(Scope.ANY) ? "Any collection" : collection,
                            may.test(Action.CREATE),
                            may.test(Action.UPDATE),
                            may.test(Action.DELETE));
                })
                .toList();
    }

    private static List<String> uploads(ScopeSet scopes) {
        List<String> patterns = MediaTypes.reduce(scopes.all(Scope.Blob.class)
                .flatMap(blob -> blob.accept().stream())
                .toList());
        return patterns.contains(MediaTypes.ANY) ? List.of("All file types") : patterns;
    }

    private static Optional<String> phrase(Scope scope) {
        if (scope instanceof Scope.Account account) {
            return Optional.of((account.manages() ? "Read and change your " : "Read your ")
                    + (account.attribute().equals("email") ? "email address" : "whole repository"));
        } else if (scope instanceof Scope.Identity identity) {
            return Optional.of(
                    identity.attribute().equals(Scope.ANY)
                            ? "Change your handle, your keys and your server"
                            : "Change your handle");
        } else if (scope instanceof Scope.Include include) {
            return Optional.of("All that the permission set " + include.set() + " lists");
        } else if (scope == Scope.Fixed.EMAIL) {
            return phrase(new Scope.Account("email", false));
        }
        return scope == Scope.Fixed.CHAT ? Optional.of("Read and send your Bluesky chat messages") : Optional.empty();
    }
}
