package dev.weir.oauth.pages;

import dev.weir.atproto.scopes.ScopeSummary;
import dev.weir.oauth.store.Wish;
import java.util.List;

/**
 * The form that asks for an account.
 *
 * @param action where the form goes
 * @param otherApps those that the browser is signed in to already, whose scopes are asked for again
 * @param problem why the account that was typed will not do; empty if nothing is wrong
 */
public record SignInPage(String action, Wish wish, List<String> otherApps, ScopeSummary asked, String problem) {
    public String title() {
        return wish.app().isEmpty() ? "Sign in" : "Sign in to " + wish.app();
    }
}
