package dev.weir.sandbox.consent;

import dev.weir.sandbox.oauth.Requests;

/**
 * The form that makes an account.
 *
 * @param problem why the handle will not do; empty if nothing is wrong
 */
public record SignUpPage(Requests.Pending request, String handle, String problem) {}
