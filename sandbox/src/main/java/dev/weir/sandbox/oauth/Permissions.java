package dev.weir.sandbox.oauth;

import dev.weir.atproto.scopes.Scope;
import dev.weir.sandbox.proofs.OAuthError;
import dev.weir.sandbox.world.KnownLexicons;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * What the words of a {@code scope} come to.
 *
 * @param known the words that are scopes, as the client spells them
 * @param ignored the other words, which are never granted
 * @param bundles the permission sets that are included
 * @param granted the known words, with single scopes in place of each {@code include:}
 */
public record Permissions(
        List<String> known, List<String> ignored, List<KnownLexicons.Bundle> bundles, String granted) {
    static Permissions resolve(String scope, KnownLexicons lexicons) {
        List<String> known = new ArrayList<>();
        List<String> ignored = new ArrayList<>();
        Set<KnownLexicons.Bundle> bundles = new LinkedHashSet<>();
        Set<String> granted = new LinkedHashSet<>();
        for (String word : new LinkedHashSet<>(List.of(scope.split(" ", -1)))) {
            Scope parsed = Scope.tryParse(word).orElse(null);
            (parsed == null ? ignored : known).add(word);
            if (parsed instanceof Scope.Include include) {
                KnownLexicons.Bundle bundle = lexicons.permissionSet(include.set())
                        .orElseThrow(() -> new OAuthError(
                                "invalid_scope",
                                "No app of the demo has the permission set " + include.set()
                                        + ". Put its lexicon into the app's lexicons/"));
                bundles.add(bundle);
                include.expand(bundle.permissions()).forEach(single -> granted.add(single.toString()));
            } else if (parsed != null) {
                granted.add(word);
            }
        }
        return new Permissions(
                List.copyOf(known), List.copyOf(ignored), List.copyOf(bundles), String.join(" ", granted));
    }
}
