package dev.weir.oauth.pages;

import dev.weir.atproto.scopes.ScopeSummary;
import dev.weir.oauth.client.Identity;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;

/**
 * Who is signed in, and what they have granted.
 *
 * @param lacking for each app that needs more than that, the link that asks again
 * @param signOut where the form goes
 */
public record AccountPage(
        Identity identity,
        List<String> apps,
        ScopeSummary granted,
        List<Link> lacking,
        Instant expiresAt,
        String signOut) {
    public String lastDay() {
        return DateTimeFormatter.ofPattern("d MMMM uuuu", Locale.ENGLISH).format(expiresAt.atOffset(ZoneOffset.UTC));
    }
}
