package dev.weir.atproto.scopes;

import static java.util.stream.Collectors.joining;

import dev.weir.atproto.syntax.Nsid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * The scopes that are asked for, or that were granted.
 *
 * @param unknown words that are no scope known here. They allow nothing, and are kept so that they can be shown
 */
public record ScopeSet(List<Scope> scopes, List<String> unknown) {
    public ScopeSet {
        scopes = scopes.stream().distinct().toList();
        unknown = List.copyOf(unknown);
    }

    public static ScopeSet of(List<? extends Scope> scopes) {
        return new ScopeSet(List.copyOf(scopes), List.of());
    }

    /** Reads OAuth's {@code scope} parameter. */
    public static ScopeSet parse(String text) {
        List<Scope> scopes = new ArrayList<>();
        List<String> unknown = new ArrayList<>();
        Arrays.stream(text.split("\\s+", -1))
                .filter(word -> !word.isEmpty())
                .forEach(word -> Scope.tryParse(word).ifPresentOrElse(scopes::add, () -> unknown.add(word)));
        return new ScopeSet(scopes, unknown);
    }

    public boolean allowsRecord(Nsid collection, Action action) {
        return allowsRecord(collection.value(), action);
    }

    private boolean allowsRecord(String collection, Action action) {
        return scopes.contains(Scope.Fixed.GENERIC)
                || all(Scope.Repo.class)
                        .anyMatch(repo -> repo.actions().contains(action) && names(repo.collections(), collection));
    }

    /** Whether a file of this type may be uploaded. Of a pattern: whether every such file may. */
    public boolean allowsUpload(String mediaType) {
        return scopes.contains(Scope.Fixed.GENERIC)
                || all(Scope.Blob.class)
                        .flatMap(blob -> blob.accept().stream())
                        .anyMatch(pattern -> MediaTypes.covers(pattern, mediaType));
    }

    /** Whether a method may be called at the service {@code DID#SERVICE}. */
    public boolean allowsCall(String method, String audience) {
        return scopes.contains(method.startsWith("chat.bsky.") ? Scope.Fixed.CHAT : Scope.Fixed.GENERIC)
                || all(Scope.Rpc.class)
                        .anyMatch(rpc -> names(rpc.methods(), method) && names(List.of(rpc.audience()), audience));
    }

    /**
     * Whether these scopes together allow all that another does, however they are written. An {@code include:} is
     * matched only by itself, so expand it first to compare it with a grant.
     */
    public boolean allows(Scope wanted) {
        if (wanted instanceof Scope.Repo repo) {
            return repo.collections().stream()
                    .allMatch(
                            collection -> repo.actions().stream().allMatch(action -> allowsRecord(collection, action)));
        } else if (wanted instanceof Scope.Blob blob) {
            return blob.accept().stream().allMatch(this::allowsUpload);
        } else if (wanted instanceof Scope.Rpc rpc) {
            return rpc.methods().stream().allMatch(method -> allowsCall(method, rpc.audience()));
        } else if (wanted instanceof Scope.Account account && !account.manages()) {
            return all(Scope.Account.class).anyMatch(held -> held.attribute().equals(account.attribute()))
                    || (account.attribute().equals("email") && scopes.contains(Scope.Fixed.EMAIL));
        }
        return scopes.contains(wanted)
                || (wanted instanceof Scope.Identity && scopes.contains(new Scope.Identity(Scope.ANY)));
    }

    /** Those of {@code wanted} that these do not wholly allow. */
    public List<Scope> missing(ScopeSet wanted) {
        return wanted.scopes.stream().filter(scope -> !allows(scope)).toList();
    }

    <T extends Scope> Stream<T> all(Class<T> kind) {
        return scopes.stream().filter(kind::isInstance).map(kind::cast);
    }

    private static boolean names(List<String> listed, String name) {
        return listed.contains(Scope.ANY) || listed.contains(name);
    }

    /** As OAuth's {@code scope} parameter. */
    @Override
    public String toString() {
        return Stream.concat(scopes.stream().map(Scope::toString), unknown.stream())
                .collect(joining(" "));
    }
}
