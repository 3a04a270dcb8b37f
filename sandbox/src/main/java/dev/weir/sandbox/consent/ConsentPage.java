package dev.weir.sandbox.consent;

import dev.weir.atproto.scopes.ScopeSet;
import dev.weir.atproto.scopes.ScopeSummary;
import dev.weir.queryapi.http.html.ScopeTable;
import dev.weir.sandbox.oauth.Permissions;
import dev.weir.sandbox.oauth.Requests;
import java.util.List;

/**
 * The page on which a person allows a request, or denies it.
 *
 * @param accounts the one that is given, or else those to pick from. The first is picked already
 * @param isRemembered whether the given account has allowed all of it before
 * @param notice empty unless something needs saying
 */
public record ConsentPage(
        Requests.Pending request, List<AccountCard> accounts, boolean isGiven, boolean isRemembered, String notice) {
    public Permissions permissions() {
        return request.ask().permissions();
    }

    public ScopeTable table() {
        return new ScopeTable(ScopeSummary.of(ScopeSet.parse(permissions().granted())));
    }
}
