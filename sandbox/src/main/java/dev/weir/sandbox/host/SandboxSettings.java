package dev.weir.sandbox.host;

import java.util.Set;

/**
 * What the operator of a PDS chooses.
 *
 * @param trustedClients the ids of the clients that are shown by name and logo, and whose consent is remembered
 * @param maySkipConsent whether such a client may leave out the consent page after a sign-up
 */
public record SandboxSettings(Set<String> trustedClients, boolean maySkipConsent, int maxUploadBytes) {
    /** Those of Bluesky's PDS. */
    public static final SandboxSettings USUAL = new SandboxSettings(Set.of(), false, 5 << 20);
}
